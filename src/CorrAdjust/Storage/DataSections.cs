namespace CorrAdjustNet;

/// <summary>The settings, annotations and collections in a model file. Each Read mirrors the Write above it.</summary>
internal static class DataSections
{
    public static readonly Section Options = new("options", 3);
    public static readonly Section Annotation = new("annotation", 1);
    public static readonly Section Collections = new("collections", 2);

    public static void WriteOptions(ModelWriter file, CorrAdjustOptions options)
    {
        file.Write(options.Winsorize);
        file.Write((int)options.Metric);
        file.Write(options.MinPairsToScore);
        file.Write(options.Counts);
        file.Write((int)options.SizeFactors);
        file.Write(options.MinCount);
        file.Write(options.DropConstantFeatures);
        file.Write(options.ShuffleFeatureNames);
        file.Optional(options.ShuffleFeatureTypes, file.Texts);
        file.Write(options.RandomSeed);
        file.Optional(options.Title, file.Text);
        file.Write((int)options.Missing);
        file.Write(options.MaxMissing ?? double.NaN);
        file.Write(options.ZeroIsMissing);
        file.Write(options.Scale is { } scale ? (int)scale : -1);
        file.Write(options.AsPublished);

        file.Write(options.AdaptsMinPairs);
        file.Optional(options.Species, file.Text);
        file.Write(options.KeepRare);
        file.Write(options.MostVariable ?? 0);
        file.List([.. options.ScaleByType], declared =>
        {
            file.Text(declared.Key);
            file.Write((int)declared.Value);
        });
    }

    public static CorrAdjustOptions ReadOptions(ModelReader file)
    {
        CorrAdjustOptions options = ReadFirstOptions(file) with
        {
            Missing = (MissingValues)file.ReadInt32(),
            MaxMissing = file.ReadDouble() is var share && double.IsNaN(share) ? null : share,
            ZeroIsMissing = file.ReadBoolean(),
        };
        if (file.Version < 2)
            return options;
        options = options with
        {
            Scale = file.ReadInt32() is >= 0 and int scale ? (DataScale)scale : null,
            AsPublished = file.ReadBoolean(),
        };
        if (file.Version < 3)
            return options;
        return options with
        {
            AdaptsMinPairs = file.ReadBoolean(),
            Species = file.Optional(file.Text),
            KeepRare = file.ReadBoolean(),
            MostVariable = file.CountOrNull(),
            ScaleByType = file.List(() => (file.Text(), (DataScale)file.ReadInt32())).ToDictionary(),
        };
    }

    /// <summary>Those that format 1 has too. Releases before 2.0 always made the published choices.</summary>
    public static CorrAdjustOptions ReadFirstOptions(ModelReader file) =>
        new()
        {
            Winsorize = file.ReadDouble(),
            Metric = (ScoreMetric)file.ReadInt32(),
            MinPairsToScore = file.ReadInt32(),
            Counts = file.ReadBoolean(),
            SizeFactors = (SizeFactorEstimator)file.ReadInt32(),
            MinCount = file.ReadDouble(),
            DropConstantFeatures = file.ReadBoolean(),
            ShuffleFeatureNames = file.ReadBoolean(),
            ShuffleFeatureTypes = file.Optional(file.Texts),
            RandomSeed = file.ReadInt32(),
            Title = file.Optional(file.Text),
            AsPublished = true,
        };

    /// <summary>The ids, names and types; then each further column, with its heading first.</summary>
    public static void WriteFeatures(ModelWriter file, FeatureAnnotation features)
    {
        file.Texts(features.Ids);
        file.Texts(features.Names);
        file.Texts(features.Types);
        file.List([.. features.ExtraColumns], column => file.Texts(column.Value.Prepend(column.Key)));
    }

    public static FeatureAnnotation ReadFeatures(ModelReader file)
    {
        string[] ids = file.Texts();
        string[] names = file.Texts();
        string[] types = file.Texts();
        OrderedDictionary<string, IReadOnlyList<string>> extras = [];
        foreach (string[] column in file.List(file.Texts))
        {
            ModelReader.Require(column.Length > 0, "a column has no heading");
            extras.Add(column[0], column[1..]);
        }

        return new FeatureAnnotation(ids, names, types, extras);
    }

    public static void WriteCollections(ModelWriter file, ReferenceCollection[] collections) =>
        file.List(collections, collection =>
        {
            file.Text(collection.Name);
            file.Texts(collection.Sets.Names);
            file.Numbers<int>(collection.Sets.Starts);
            file.Numbers<int>(collection.Sets.Members);
            file.Texts(collection.Sets.Labels);
            file.Write((int)collection.Sign);
            file.Optional(collection.FeaturePairTypes, file.Texts);
            file.Write(collection.HighCorrFrac);
        });

    public static ReferenceCollection[] ReadCollections(ModelReader file, Origin origin) =>
        ReferenceCollection.CheckList(file.List(() => ReadCollection(file, origin)));

    private static ReferenceCollection ReadCollection(ModelReader file, Origin origin)
    {
        string name = ReferenceCollection.CheckName(file.Text());
        var sets = new NameSets(Names: file.Texts(), Starts: file.Numbers<int>(), Members: file.Numbers<int>());
        if (file.Version >= 2)
            sets = sets with { Labels = file.Texts() };
        bool spansMembers = sets.Starts is [0, .., int last] && last == sets.Members.Length;
        bool hasNoEmptySet = sets.Starts.Zip(sets.Starts.Skip(1)).All(pair => pair.First < pair.Second);
        bool namesExist =
            sets.Names.Length > 0 && !sets.Members.AsSpan().ContainsAnyExceptInRange(0, sets.Names.Length - 1);
        ModelReader.Require(spansMembers && hasNoEmptySet && namesExist, "its gene sets are inconsistent");
        return new ReferenceCollection(name, sets, origin)
        {
            Sign = (CorrSign)file.ReadInt32(),
            FeaturePairTypes = file.Optional(file.Texts),
            HighCorrFrac = file.ReadDouble(),
        };
    }
}
