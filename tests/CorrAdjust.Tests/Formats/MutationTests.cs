using System.Security.Cryptography;
using System.Text;

namespace CorrAdjustNet.Tests;

/// <summary>A damaged file ends in a result or in our own exception: nothing else, and no hang.</summary>
public class MutationTests : Sandbox
{
    private const string Annotation =
        "feature_id,feature_name,feature_type,group\n\"a\",A,mRNA,x\nb,\"B, 2\",mRNA,y\nc,C,miRNA,x\n";
    private const string Gmt = "S1\tdesc\tA\tB,1.0\nS2\t\tC\t\n";
    private const string Gtf = "1\tx\tgene\t1\t9\t.\t+\t.\tgene_id \"g1\"; gene_name \"A\";\n";
    private const string Json =
        """{"P": {"path": "sets.gmt", "sign": "negative", "feature_pair_types": ["a-b"], "high_corr_frac": 0.05}, "Q\u00e9": {"path": "sets.gmt"}}""";
    private static readonly byte[] Telling = [.. "\t\n\r,; \"#!.-e019\\{}[]:\0"u8, 0xFF, 0xC3, 0x80, 0x7F];

    [Fact(Timeout = 120_000)]
    public Task Matrices() =>
        Task.Run(
            () =>
            {
                Mutate(
                    "gene\tname\tLength\ts1\ts2\nA\ta\t9\t1\tNA\nA\tb\t8\t3\t4\nTotal\t\t7\t5\t6\n"u8.ToArray(),
                    2000,
                    path =>
                        FeatureMatrix.Read(
                            path,
                            new ReadOptions { AllowMissing = true, Duplicates = DuplicateFeatures.Sum }
                        )
                );
                IEnumerable<string> texts = MatrixReadingTests
                    .SameAsClean.Concat(MatrixReadingTests.WithFeaturesInRows)
                    .Select(row => row.Data);
                foreach (string text in texts)
                    Mutate(Encoding.UTF8.GetBytes(text), 200, path => FeatureMatrix.Read(path));
                Mutate(MatrixReadingTests.Gzip(Encoding.UTF8.GetBytes(MatrixReadingTests.Clean)), 300, path =>
                    FeatureMatrix.Read(path)
                );
                Mutate(
                    [.. Encoding.Unicode.GetPreamble(), .. Encoding.Unicode.GetBytes(MatrixReadingTests.Clean)],
                    300,
                    path => FeatureMatrix.Read(path)
                );
                Mutate(MatrixReadingTests.Xlsx(("Data", MatrixReadingTests.Clean)), 500, path =>
                    FeatureMatrix.Read(path)
                );
            },
            TestContext.Current.CancellationToken
        );

    [Theory(Timeout = 120_000)]
    [InlineData("study.h5ad", null)]
    [InlineData("study.h5ad", "csr")]
    [InlineData("indexed.parquet", null)]
    [InlineData("genes.parquet", null)]
    public Task BinaryMatrices(string name, string? layer) =>
        Task.Run(
            () =>
            {
                byte[] file = File.ReadAllBytes(Fixture("binary", name));
                Mutate(file, 200, Read);
                Mutate(file, 1000, Read, sameLength: true);

                object Read(string path) => FeatureMatrix.Read(path, new ReadOptions { Layer = layer });
            },
            TestContext.Current.CancellationToken
        );

    [Fact(Timeout = 120_000)]
    public Task AnnotationsSetsAndCollections() =>
        Task.Run(
            () =>
            {
                Save(Gmt, "sets.gmt");
                foreach (
                    string sets in (string[])
                        ["term,gene\nS,A\nS,B\nT,C\n", "A\tB\nB\tC\n", "S\tT\tU\nna\tna\tna\nA\tB\tC\nC\tA\t\n"]
                )
                {
                    Mutate(Encoding.UTF8.GetBytes(sets), 800, path => new ReferenceCollection("C", path));
                }
                Mutate(Encoding.UTF8.GetBytes(Gtf + Gtf.Replace("g1", "g2")), 800, path =>
                    FeatureAnnotation.Read(path)
                );
                Mutate(Encoding.UTF8.GetBytes(Annotation), 1500, path => FeatureAnnotation.Read(path));
                Mutate(Encoding.UTF8.GetBytes(Annotation), 1500, path => SampleAnnotation.Read(path));
                Mutate(Encoding.UTF8.GetBytes(Gmt), 1500, path => new ReferenceCollection("C", path));
                Mutate(Encoding.UTF8.GetBytes(Json), 2500, path => ReferenceCollection.ReadJson(path));
            },
            TestContext.Current.CancellationToken
        );

    [Fact(Timeout = 120_000)]
    public Task ModelsEvenWithAValidChecksum() =>
        Task.Run(
            () =>
            {
                var study = new Study(
                    Design.Small with
                    {
                        Samples = 16,
                        Genes = 24,
                        Sets = [new("P", 5, 6, 8, 1, 5, 0.2)],
                    }
                );
                CorrAdjust model = Model(study, null, Quiet with { MinPairsToScore = 1 });
                model.Fit(
                    study.Counts,
                    study.Samples,
                    new FitOptions
                    {
                        NPCs = 2,
                        Method = SearchMethod.Weighted,
                        Covariates = ["batch"],
                        Splits = 1,
                        Permutations = 1,
                    }
                );
                model.Save(In("model"));
                Mutate(File.ReadAllBytes(In("model")), 300, path => CorrAdjust.Load(path), mayPass: false);
                Mutate(
                    File.ReadAllBytes(In("model"))[..^32],
                    4000,
                    path =>
                    {
                        File.AppendAllBytes(path, SHA256.HashData(File.ReadAllBytes(path)));
                        return CorrAdjust.Load(path).ToString();
                    },
                    sameLength: true
                );
            },
            TestContext.Current.CancellationToken
        );

    private void Mutate(
        byte[] original,
        int rounds,
        Func<string, object> read,
        bool sameLength = false,
        bool mayPass = true
    )
    {
        var random = new Random(original.Length);
        int refused = 0;
        for (int round = 0; round < rounds; round++)
        {
            List<byte> bytes = [.. original];
            for (int edits = random.Next(1, 4); edits > 0 && bytes.Count > 0; edits--)
            {
                int at = random.Next(bytes.Count);
                int length = random.Next(Math.Min(30, bytes.Count - at) + 1);
                byte next = random.Next(4) == 0 ? (byte)random.Next(256) : Telling[random.Next(Telling.Length)];
                switch (sameLength ? 0 : random.Next(5))
                {
                    case 0:
                        bytes[at] = next;
                        break;
                    case 1:
                        bytes.Insert(at, next);
                        break;
                    case 2:
                        bytes.RemoveRange(at, length);
                        break;
                    case 3:
                        bytes.InsertRange(random.Next(bytes.Count), bytes.GetRange(at, length));
                        break;
                    default:
                        bytes.RemoveRange(at, bytes.Count - at);
                        break;
                }
            }

            Exception? error = Record.Exception(() => read(Save([.. bytes], "mutant")));
            Assert.True(
                error is CorrAdjustException || (error is null && (mayPass || bytes.SequenceEqual(original))),
                $"{error}\n{Convert.ToHexString([.. bytes.Take(400)])}"
            );
            refused += error is null ? 0 : 1;
        }

        Assert.True(refused > 0, "No mutant was refused.");
    }
}
