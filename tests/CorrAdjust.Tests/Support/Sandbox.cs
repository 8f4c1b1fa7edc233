using System.Text;
using CorrAdjustNet.Cli;

namespace CorrAdjustNet.Tests;

/// <summary>A base for tests that need files: a fresh folder, a small study, and the tool run in process.</summary>
public abstract class Sandbox : IDisposable
{
    protected static readonly Study Small = new(Design.Small);
    protected static readonly Study TwoGroups = new(
        Design.Small with
        {
            Samples = 110,
            MiRnas = 40,
            TargetingMiRnas = 40,
            Groups = 2,
        }
    );
    protected static readonly CorrAdjustOptions Quiet = new()
    {
        Counts = true,
        MinPairsToScore = 10,
        Verbose = false,
    };
    protected static readonly FitOptions Quick = new() { NPCs = 5, Plots = false };

    public static string Repository { get; } = FindRepository(AppContext.BaseDirectory);

    protected string Folder { get; } = Directory.CreateTempSubdirectory("corradjust-").FullName;

    public static string Fixture(params string[] parts) =>
        Path.Combine([Repository, "tests", "CorrAdjust.Tests", "Fixtures", .. parts]);

    public static string[][] ReadTable(string path) => [.. File.ReadLines(path).Select(line => line.Split('\t'))];

    /// <summary>Asserts our own exception, whose message holds every part once the tool has spelled its options.</summary>
    public static void Refused(Func<object?> action, params string[] parts)
    {
        string message = OptionNames.Describe(Assert.Throws<CorrAdjustException>(action), Flags.Of);
        Assert.All(parts, part =>
            Assert.True(message.Contains(part, StringComparison.Ordinal), $"\"{part}\" is not in: {message}")
        );
    }

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static CorrAdjust Model(Study study, string? outDir = null, CorrAdjustOptions? options = null) =>
        new(study.Features, study.Collections, outDir, options ?? Quiet);

    protected static CorrAdjust Fitted(Study study, FitOptions? options = null)
    {
        CorrAdjust model = Model(study);
        model.Fit(study.Counts, study.Samples, options ?? Quick);
        return model;
    }

    /// <summary>The recorded case "groups", on which the weighted search removes only part of a PC.</summary>
    protected static (CorrAdjust Model, FeatureMatrix Data, SampleAnnotation Samples) PartlyWeighted()
    {
        FeatureMatrix data = FeatureMatrix.Read(Fixture("groups", "train.tsv"));
        SampleAnnotation samples = SampleAnnotation.Read(Fixture("groups", "samples.tsv"));
        var model = new CorrAdjust(
            FeatureAnnotation.Read(Fixture("groups", "features.tsv")),
            ReferenceCollection.ReadJson(Fixture("groups", "collections.json")),
            null,
            Quiet
        );
        model.Fit(
            data,
            samples,
            new FitOptions
            {
                NPCs = 12,
                NIters = 4,
                Method = SearchMethod.Weighted,
            }
        );
        Assert.Contains(model.ConfounderWeights, weight => weight < 1);
        return (model, data, samples);
    }

    /// <summary>On one thread, since others would wait for ever if a static field's initialiser called it.</summary>
    protected static FeatureMatrix Changed(FeatureMatrix data, Func<int, int, double, double> change)
    {
        var values = new double[data.SampleCount, data.FeatureCount];
        for (int j = 0; j < data.FeatureCount; j++)
        {
            for (int i = 0; i < data.SampleCount; i++)
                values[i, j] = change(i, j, data.Values[j][i]);
        }
        return new(data.SampleIds, data.FeatureIds, values);
    }

    protected static (int Status, string Out, string Error) RunTool(params string[] arguments)
    {
        StringWriter output = new();
        StringWriter error = new();
        return (Tool.Run(arguments, new Terminal(output, error, false), default), output.ToString(), error.ToString());
    }

    protected string In(params string[] parts) => Path.Combine([Folder, .. parts]);

    protected string Save(string text, string name = "table.tsv") => Save(Encoding.UTF8.GetBytes(text), name);

    protected string Save(byte[] bytes, string name = "table.tsv")
    {
        File.WriteAllBytes(In(name), bytes);
        return In(name);
    }

    private static string FindRepository(string folder) =>
        File.Exists(Path.Combine(folder, "CorrAdjust.sln")) ? folder : FindRepository(Path.GetDirectoryName(folder)!);
}
