using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CorrAdjustNet.Tests;

/// <summary>The library has one namespace, so only this keeps its folders in order.</summary>
public class LayeringTests
{
    private const string Facade = "";
    private static readonly string Root = Path.Combine(Sandbox.Repository, "src", "CorrAdjust");

    private static readonly string[] Layers =
    [
        "Numerics",
        "Diagnostics",
        "Data",
        "Preprocessing",
        "Pairs",
        "Engine",
        "Scoring",
        "Corrections",
        "Fitting",
        "Evaluation",
        "Networks",
        "Import",
        "Storage",
        "Reports",
        "Workflows",
        "PythonNames",
        Facade,
    ];

    private static readonly string[] Files =
    [
        .. Directory
            .GetFiles(Root, "*.cs", SearchOption.AllDirectories)
            .Where(path => FolderOf(path) is not ("bin" or "obj")),
    ];

    [Fact]
    public void EachFolderUsesOnlyThoseAboveIt()
    {
        Assert.Equal(Layers.Order(), Files.Select(FolderOf).Distinct().Order());
        List<string> uses = UpwardUses(Files.Select(path => (path, File.ReadAllText(path))));
        Assert.True(uses.Count == 0, string.Join("; ", uses.Distinct()));
    }

    [Fact]
    public void AnUpwardUseIsNoticed()
    {
        (string, string)[] sources =
        [
            (
                Path.Combine(Root, "Data", "Low.cs"),
                "class Low { int High; int Count => High + Upper.Size + this.Twice(); }"
            ),
            (
                Path.Combine(Root, "Reports", "High.cs"),
                "class High { } static class Upper { public const int Size = 1; "
                    + "public static int Twice(this Low low) => 2; }"
            ),
        ];
        Assert.Equal(["Low.cs uses Upper", "Low.cs uses Twice"], UpwardUses(sources));
    }

    [Fact]
    public void TheNumericalLayersKnowNoFileFigureOrConsole()
    {
        string[] outside = ["File", "Directory", "Path", "FileStream", "FileInfo", "Console", "ScottPlot", "SkiaSharp"];
        IEnumerable<string> uses =
            from path in Files
            where Array.IndexOf(Layers, FolderOf(path)) < Array.IndexOf(Layers, "Import")
            from name in CSharpSyntaxTree
                .ParseText(File.ReadAllText(path))
                .GetRoot()
                .DescendantNodes()
                .OfType<IdentifierNameSyntax>()
            where outside.Contains(name.Identifier.Text)
            select $"{Path.GetFileName(path)} uses {name.Parent}";

        // The absolute path of an input is only remembered, so that no output replaces it.
        Assert.Equal(["Origin.cs uses Path.GetFullPath"], uses);
    }

    [Fact]
    public void UnsafeCodeStaysInTheKernels()
    {
        IEnumerable<string> withUnsafe = Files.Where(path => File.ReadAllText(path).Contains(" unsafe "));
        Assert.Equal(["Kernels"], withUnsafe.Select(path => Path.GetFileName(Path.GetDirectoryName(path))).Distinct());
    }

    [Fact]
    public void NoFolderIsCrowded() =>
        Assert.All(Files.GroupBy(Path.GetDirectoryName), folder => Assert.InRange(folder.Count(), 1, 16));

    private static string FolderOf(string path) =>
        Path.GetRelativePath(Root, path).Split(Path.DirectorySeparatorChar) is [var first, _, ..] ? first : Facade;

    private static int LayerOf(SyntaxTree tree) => Array.IndexOf(Layers, FolderOf(tree.FilePath));

    /// <summary>Types and methods that are named in a folder above their own.</summary>
    private static List<string> UpwardUses(IEnumerable<(string Path, string Text)> sources)
    {
        SyntaxTree[] trees = [.. sources.Select(source => CSharpSyntaxTree.ParseText(source.Text, path: source.Path))];
        var runtime = MetadataReference.CreateFromFile(typeof(object).Assembly.Location);
        var compilation = CSharpCompilation.Create("Layers", trees, [runtime]);
        ILookup<string?, int> layersByName = trees
            .SelectMany(tree => tree.GetRoot().DescendantNodes())
            .ToLookup(DeclaredName, node => LayerOf(node.SyntaxTree));

        List<string> uses = [];
        foreach (SyntaxTree tree in trees)
        {
            SemanticModel model = compilation.GetSemanticModel(tree);
            foreach (SimpleNameSyntax name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>())
            {
                // Binding is slow, so only suspects are bound.
                if (!layersByName[name.Identifier.Text].Any(layer => layer > LayerOf(tree)))
                    continue;
                SymbolInfo meaning = model.GetSymbolInfo(name);
                ISymbol? symbol = meaning.Symbol ?? meaning.CandidateSymbols.FirstOrDefault();

                // A partial type lives where its first part does.
                if (
                    symbol?.Locations.Where(place => place.IsInSource).Min(place => (int?)LayerOf(place.SourceTree!))
                    > LayerOf(tree)
                )
                {
                    uses.Add($"{Path.GetFileName(tree.FilePath)} uses {name}");
                }
            }
        }

        return uses;
    }

    private static string? DeclaredName(SyntaxNode node) =>
        node switch
        {
            BaseTypeDeclarationSyntax type => type.Identifier.Text,
            MethodDeclarationSyntax method => method.Identifier.Text,
            _ => null,
        };
}
