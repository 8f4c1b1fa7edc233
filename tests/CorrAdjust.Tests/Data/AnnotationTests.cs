namespace CorrAdjustNet.Tests;

public class AnnotationTests : Sandbox
{
    [Theory]
    [InlineData("feature_id\tfeature_name\tfeature_type\n007\tNA\tmRNA\nb\tB 2\tmRNA\n")]
    [InlineData("Genes of the study\nFeature Name;Length;Feature ID\nNA;1,5;007\nB 2;;b\n")]
    [InlineData("\"feature_name\" \"feature_type\"\n\"007\" \"NA\" \"mRNA\"\n\"b\" \"B 2\" \"mRNA\"\n")]
    [InlineData(",FEATURE_ID,feature_name\n1,007,NA\n2,b,B 2\n")]
    [InlineData("#feature_id\tfeature_name\n007\tNA\nb\tB 2\n")]
    public void FeatureAnnotationsAreReadInAnyOrdinaryForm(string text)
    {
        FeatureAnnotation features = FeatureAnnotation.Read(Save(text));
        Assert.Equal(
            ["007", "b", "NA", "B 2", "mRNA", "mRNA"],
            [.. features.Ids, .. features.Names, .. features.Types]
        );
    }

    [Fact]
    public void GroupsMayBeAbsentOrUnderAnotherHeading()
    {
        string path = Save("Run,Tissue,Group\ns1,liver,a\ns2,lung,b\n");
        Assert.Equal(["a", "b"], SampleAnnotation.Read(path).Groups);
        Assert.Equal(["liver", "lung"], SampleAnnotation.Read(path, "tissue").Groups);
        Assert.Equal(["all_samp", "all_samp"], SampleAnnotation.Read(path, "none").Groups);
        Assert.Equal(["Tissue", "Group"], SampleAnnotation.Read(path, "none").ExtraColumns.Keys);
        Refused(() => SampleAnnotation.Read(path, "organ"), "no column \"organ\"", "\"Tissue\"");
        Assert.Equal(["s1", "s2"], SampleAnnotation.Read(Save("sample\ns1\ns2\n")).Ids);
    }

    [Fact]
    public void BrokenAnnotationsAreRefused()
    {
        Refused(
            () => FeatureAnnotation.Read(Save("feature_id\tfeature_type\na\tx\nb\tx\na\ty\n")),
            "line 2",
            "\"a\" is repeated",
            "disagree"
        );
        Refused(() => FeatureAnnotation.Read(Save("feature_id\tfeature_type\na\tlnc-RNA\n")), "line 2", "\"lnc-RNA\"");
        Refused(() => SampleAnnotation.Read(Save("sample\tgroup\tgroup\na\tx\ty\n")).Groups, "\"group\" is repeated");
        Refused(
            () =>
                Model(Small)
                    .Fit(Small.Counts, new SampleAnnotation(Small.Samples.Ids, Small.Samples.Ids.Select(_ => "mean"))),
            "reserved"
        );
        Refused(
            () =>
                Model(Small)
                    .Fit(
                        Small.Counts,
                        new SampleAnnotation(Small.Samples.Ids, Small.Samples.Ids.Select(id => id == "S007" ? "" : "a"))
                    ),
            "\"S007\" has no group"
        );
    }

    [Theory]
    [InlineData("GTEX-1", "GTEX.1", "check.names")]
    [InlineData("Actb", "ACTB", "differ in case")]
    [InlineData("ENSG00000141510.18", "ENSG00000141510", "version suffix")]
    [InlineData("7157", "TP53", "Entrez")]
    [InlineData("007", "7", "leading zeros")]
    public void AMismatchShowsBothSidesAndItsLikelyCause(string ours, string theirs, string cause) =>
        Refused(
            () => new Ids([theirs], "b.tsv").Locate([ours], "feature", "a.tsv", "b.tsv", "Remedy."),
            ours,
            theirs,
            cause
        );

    [Fact]
    public void GeneSetsAreReadAsPublished()
    {
        NameSets sets = new ReferenceCollection(
            "C",
            Save("# note\nS\t\tA,1.0\tB,0.25\t\t\r\n\r\nS\thttp://x\t007\tA\tA\nEmpty\tnone\nOne\tx\t C \n")
        ).Sets;
        Assert.Equal(
            ["A B", "007 A A", "C"],
            Enumerable
                .Range(0, sets.Count)
                .Select(set => string.Join(' ', sets[set].ToArray().Select(name => sets.Names[name])))
        );
        Refused(() => new ReferenceCollection("C", Save("S x A B\n")), "no gene sets", "tabs");
        Refused(() => new ReferenceCollection("C", Save("S\tx\tA\nT x B\n")), "line 2");
    }

    [Theory]
    [InlineData("""{"P": {"path": "s.gmt", "high_cor_frac": 0.1}}""", "$.P.high_cor_frac is not")]
    [InlineData("""{"P": {"path": "s.gmt", "sign": "up"}}""", "positive, negative or absolute")]
    [InlineData("""{"P": {"path": "s.gmt", "high_corr_frac": 5}}""", "at most 1")]
    [InlineData("""{"P": {"path": "s.gmt", "feature_pair_types": ["mRNA"]}}""", "not a pair type")]
    [InlineData("""{"P": {"path": "absent.gmt"}}""", "relative to the JSON file")]
    [InlineData("""{"P": {"path": "s.gmt"}, "P": {"path": "s.gmt"}}""", "is repeated")]
    [InlineData("""{"P": {'path': "s.gmt"}}""", "line 1, column 8")]
    public void ABrokenCollectionsFileIsRefused(string json, string message)
    {
        Save("S\t\tA\n", "s.gmt");
        Refused(() => ReferenceCollection.ReadJson(Save(json, "c.json")), message);
    }
}
