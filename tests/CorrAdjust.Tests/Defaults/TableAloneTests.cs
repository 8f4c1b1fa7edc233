namespace CorrAdjustNet.Tests;

/// <summary>A table with no gene sets and no annotation: built-in sets, ids and species.</summary>
public class TableAloneTests : Sandbox
{
    private const string Ribosome = "WP_CYTOPLASMIC_RIBOSOMAL_PROTEINS";

    [Theory]
    [InlineData("human", "ENSG00000141510.18", "TP53")]
    [InlineData("human", "7157", "TP53")]
    [InlineData("human", "TP53|7157", "TP53")]
    [InlineData("human", "TP53_ENSG00000141510", "TP53")]
    [InlineData("human", "gene:ENSG00000141510", "TP53")]
    [InlineData("human", "gene-TP53", "TP53")]
    [InlineData("mouse", "ENSMUSG00000059552", "Trp53")]
    [InlineData("zebrafish", "ENSDARG00000035559", "tp53")]
    public void AnIdGivesItsSymbolAndItsHumanOrtholog(string species, string id, string symbol)
    {
        Assert.Equal(symbol, GeneCatalogue.Of(species).SymbolOf(id));
        Assert.Equal(["TP53"], GeneCatalogue.Of(species).SymbolsIn(GeneCatalogue.Of("human"), id));
    }

    [Theory]
    [InlineData("mouse", 500)]
    [InlineData("mouse", 12_000)]
    [InlineData("rat", 500)]
    [InlineData("rat", 12_000)]
    public void SymbolsAloneTellMouseFromRat(string species, int genes)
    {
        string[] symbols = [.. BuiltInFiles.Read("genes." + species).First().Where(symbol => symbol.Length > 0)];
        new Random(1).Shuffle(symbols);

        Assert.Equal(species, GeneCatalogue.Recognise([symbols[..genes]])?.Species);
    }

    [Theory]
    [InlineData("human", 2)]
    [InlineData("human", 1)]
    [InlineData("mouse", 0)]
    public void ATableAloneGetsSymbolsAFitAndALabel(string species, int kindOfId)
    {
        FeatureMatrix data = Study(species, kindOfId);
        var model = new CorrAdjust(null, [], In("out"), new() { Verbose = false });

        RunResult run = model.Run(data, null, new() { Fit = new() { Plots = false } });

        FeatureModule module = Assert.Single(run.Networks[0].Modules);
        Assert.NotNull(run.Fit.Comparison);
        Assert.StartsWith(species == "human" ? "RP" : "Rp", module.Members[0].FeatureName, StringComparison.Ordinal);
        Assert.Contains(
            "ribosom",
            string.Join(' ', run.Networks[0].Enrichment.Select(set => set.Set)),
            StringComparison.OrdinalIgnoreCase
        );
        Assert.NotNull(module.Meaning.Pathway);
        Assert.Contains("MSigDB 7.5.1", File.ReadAllText(In("out", "methods.md")), StringComparison.Ordinal);

        NetworkResult again = CorrAdjust.Load(In("out")).Network(data);
        Assert.Equal(module.Meaning, again.Modules[0].Meaning);
    }

    [Fact]
    public void HumanSetsOfOnesOwnReachMouseIdsAndNothingIsAdded()
    {
        var own = new ReferenceCollection("own", [.. Enumerable.Range(0, 400).Select(Members)]);
        var model = new CorrAdjust(null, [own], null, new() { Verbose = false });
        FeatureMatrix data = Study("mouse", 2);

        FitResult fit = model.Fit(data, null, new() { NPCs = 3 });

        Assert.InRange(Assert.Single(fit.Coverage).FeaturesMatched, 100, 600);
        Assert.Equal(
            ["own"],
            model.Network(data).Enrichment.Select(set => set.Collection).Distinct().DefaultIfEmpty("own")
        );
    }

    [Fact]
    public void AMouseStudyConfirmsAHumanOne()
    {
        StudyData[] studies = [new("people", Study("human", 2)), new("mice", Study("mouse", 0, seed: 2))];
        var model = new CorrAdjust(null, [], null, new() { Verbose = false });

        ReplicationResult result = model.Replicate(
            studies,
            new()
            {
                Fit = new() { RemovePCs = [] },
                Permutations = 100,
            }
        );

        Assert.True(Assert.Single(result.Preservation) is { Shared: NoiseStudy.Planted, IsPreserved: true });
    }

    [Theory]
    [InlineData("mz_")]
    [InlineData("")]
    public void FeaturesThatAreNoGenesAreShrunkAndNoGainIsClaimed(string prefix)
    {
        FeatureMatrix data = NoiseStudy.Matrix(NoiseStudy.Values(80));
        data = data.Renamed(new Ids(Enumerable.Range(1, 600).Select(j => $"{prefix}{j}"), "peaks"));

        RunResult run = new CorrAdjust(null, [], In("out"), new() { Verbose = false }).Run(data);

        Assert.Equal(("shrunk at level 4", HeldOutOutcome.NotChecked), (run.Fit.Correction, run.HeldOut));
        Assert.Contains("no gain is claimed", run.Verdict, StringComparison.Ordinal);
        Assert.InRange(Assert.Single(run.Networks[0].Modules).Members.Count, 20, 22);
    }

    [Fact]
    public void ATableOfSymbolsAndIdsGetsSymbolsThroughout()
    {
        var (symbols, ids) = (Study("human", 0), Study("human", 2));
        FeatureMatrix mixed = symbols.Renamed(
            new Ids(
                symbols.FeatureIds.Select((symbol, j) => j is < 20 or > 300 ? symbol : ids.FeatureIds[j]).Distinct(),
                "mixed"
            )
        );

        Assert.InRange(
            new CorrAdjust(null, [], null, new() { Verbose = false }).Fit(mixed).Coverage[0].FeaturesMatched,
            590,
            600
        );
    }

    [Fact]
    public void HumanModulesAreScoredInMiceButHumanArmsAreNotTheirs()
    {
        var (people, mice) = (Study("human", 0), Study("mouse", 2));
        var model = new CorrAdjust(null, [], null, new() { Verbose = false });

        ActivityResult result = model.Activity(NoiseStudy.Fit(people).Network(people).ModuleSet, mice);

        Assert.Equal(NoiseStudy.Planted, Assert.Single(result.Coverage).Present);
        Assert.Equal("ANXA2", GeneCatalogue.Of("mouse").HumanSymbolOf("Anxa2"));
        Refused(
            () => new CorrAdjust(null, [new("positions")], null, new() { Verbose = false }).Fit(mice),
            "human chromosome arms"
        );
    }

    [Fact]
    public void AModuleOnOneArmIsSaidToLieThere()
    {
        EnrichedSet Arm(int shared) =>
            new(1, "positions", "chr8q", new string[shared]) { ModuleSize = 40, AdjustedPValue = 1e-9 };

        Assert.Equal("mostly on chr8q", ModuleMeaning.Of([Arm(21)], ["positions"]).ToString());
        Assert.Equal("", ModuleMeaning.Of([Arm(20)], ["positions"]).ToString());
    }

    [Fact]
    public void OnlyTheMostSignificantMarkersNameACellType()
    {
        static EnrichedSet Markers(string set, int shared) =>
            new(1, "cell-types", set, new string[shared]) { ModuleSize = 100, AdjustedPValue = 1e-9 };

        Assert.Equal("NEURONS", ModuleMeaning.Of([Markers("NEURONS", 22), Markers("GLIA", 30)], []).CellType);
        Assert.Null(ModuleMeaning.Of([Markers("NEURONS", 15), Markers("GLIA", 30)], []).CellType);
    }

    [Theory]
    [InlineData(30_000)]
    [InlineData(120_000)]
    public void RandomNumbersAreNoEntrezIds(int largest)
    {
        var random = new Random(largest);
        string[] numbers = [.. Enumerable.Range(0, 1000).Select(_ => $"{random.Next(largest)}").Distinct()];

        Assert.Null(GeneCatalogue.Recognise([numbers]));
    }

    [Theory]
    [InlineData("human")]
    [InlineData("mouse")]
    [InlineData("yeast")]
    [InlineData("fly")]
    public void AllOfASpeciesEntrezIdsAreRecognised(string species)
    {
        string[] ids = [.. BuiltInFiles.Read("genes." + species).ElementAt(1).Where(id => id.Length > 0).Distinct()];

        Assert.Equal(species, GeneCatalogue.Recognise([ids])?.Species);
    }

    [Fact]
    public void TheToolWritesACollectionThatItReadsBack()
    {
        Assert.Contains("Give --out too", RunTool("sets", "--species", "yeast").Error);
        Assert.Equal(0, RunTool("sets", "--gmt", "hallmarks", "--out", In("sets")).Status);

        Assert.True(
            new ReferenceCollection("hallmarks").Sets.HasSameMembers(
                new ReferenceCollection("h", In("sets", "hallmarks.gmt")).Sets
            )
        );
        Assert.DoesNotContain(new ReferenceCollection("pathways").Sets.Labels, name =>
            name.Split('_')[0] is "KEGG" or "BIOCARTA"
        );
    }

    private static string[] Members(int set)
    {
        NameSets sets = new ReferenceCollection("pathways").Sets;
        return Array.ConvertAll(sets[set].ToArray(), name => sets.Names[name]);
    }

    /// <summary>The planted module is of ribosomal proteins. The kind of id is a column of the built-in table.</summary>
    private static FeatureMatrix Study(string species, int kindOfId, int seed = 1)
    {
        string[][] table = [.. BuiltInFiles.Read("genes." + species)];
        var idOf = table[0]
            .Zip(table[kindOfId])
            .DistinctBy(gene => gene.First.ToUpperInvariant())
            .ToDictionary(gene => gene.First.ToUpperInvariant(), gene => gene.Second);
        NameSets sets = new ReferenceCollection("pathways").Sets;
        GeneCatalogue mouse = GeneCatalogue.Of("mouse");
        string[] ribosome = Members(Array.IndexOf(sets.Labels, Ribosome));
        IEnumerable<string> genes = ribosome
            .Where(name => name.StartsWith("RP", StringComparison.Ordinal) && IsAlikeInMice(name))
            .Take(NoiseStudy.Planted)
            .Concat(sets.Names.Except(ribosome).Where(IsAlikeInMice));
        var ids = new Ids(genes.Select(gene => idOf[gene]).Where(id => id.Length > 0).Distinct().Take(600), "genes");
        return NoiseStudy.Matrix(NoiseStudy.Values(60, seed: seed)).Renamed(ids);

        bool IsAlikeInMice(string gene) =>
            mouse.SymbolsIn(GeneCatalogue.Of("human"), gene[..1] + gene[1..].ToLowerInvariant()).SequenceEqual([gene]);
    }
}
