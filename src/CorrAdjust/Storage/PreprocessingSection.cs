namespace CorrAdjustNet;

/// <summary>The fitted preprocessing in a model file, step by step.</summary>
internal static class PreprocessingSection
{
    public static readonly Section Section = new("preprocessing", 3);
    public static readonly Section Imputing = new("imputer", 1);

    public static void Write(ModelWriter file, Preprocessor preprocessor)
    {
        foreach (Assay assay in preprocessor.Assays)
            WriteAssay(file, assay);
        file.Write(preprocessor.EvensSamples);

        file.List(preprocessor.Winsorizers, winsorizer =>
        {
            file.Numbers<double>([.. winsorizer.LowerThresholds]);
            file.Numbers<double>([.. winsorizer.UpperThresholds]);
        });
        file.List(preprocessor.Covariates, covariate =>
        {
            file.Text(covariate.Name);
            file.Optional(covariate.Levels, file.Texts);
            file.Write(covariate.IsProtected);
        });
        file.Numbers<double>(preprocessor.Coefficients.Values);
        file.Texts(preprocessor.Centerizer.Means.Samples);
        file.Numbers<double>(preprocessor.Centerizer.Means.Values.Values);
        file.List(preprocessor.Profiles, profile =>
        {
            file.Write(profile.Samples);
            file.Numbers<double>(profile.Means);
            file.Numbers<double>(profile.Deviations);
            file.Write(profile.Farthest.Mean);
            file.Write(profile.Farthest.MeanSquare);
        });
    }

    public static Preprocessor Read(ModelReader file, FeatureAnnotation features, CorrAdjustOptions options)
    {
        bool isFirstVersion = file.Version < 2;
        Assay[] assays = ReadAssays(file, features, options);
        bool evensSamples = file.Version >= 3 && file.ReadBoolean();
        Winsorizer[] winsorizers = isFirstVersion ? [ReadWinsorizer()] : file.List(ReadWinsorizer);

        Covariate[] covariates = file.List(() =>
            new Covariate(file.Text(), file.Optional(file.Texts))
            {
                IsProtected = !isFirstVersion && file.ReadBoolean(),
            }
        );
        ModelReader.Require(covariates.All(covariate => covariate.Terms > 0), "a covariate has no levels");
        Columns coefficients = file.Matrix(covariates.Sum(covariate => covariate.Terms), features.Count);

        var groups = new Ids(file.Texts(), "the model");
        ModelReader.Require(groups.Count > 0, "it has no groups");
        var means = new FeatureMatrix(
            groups,
            features.Index,
            file.Matrix(groups.Count, features.Count),
            Origin.InMemory("the means")
        );
        TrainingProfile[] profiles = isFirstVersion ? [] : file.List(ReadProfile);
        bool hasLimits = winsorizers.Length == 1 || winsorizers.Length == groups.Count;
        ModelReader.Require(
            hasLimits && (profiles.Length == 0 || profiles.Length == groups.Count),
            "a group has no limits"
        );
        return new Preprocessor(assays, winsorizers, covariates, coefficients, new MeanCenterizer(means))
        {
            Profiles = profiles,
            EvensSamples = evensSamples,
            LeavesRareOut = evensSamples && !options.KeepRare,
        };

        Winsorizer ReadWinsorizer() =>
            new(
                options.Winsorize,
                features.Index,
                lower: file.Numbers<double>(features.Count),
                upper: file.Numbers<double>(features.Count)
            );

        TrainingProfile ReadProfile()
        {
            int count = features.Count;
            return new TrainingProfile(file.ReadInt32(), file.Numbers<double>(count), file.Numbers<double>(count))
            {
                Farthest = new(file.ReadDouble(), file.ReadDouble()),
            };
        }
    }

    public static void WriteImputer(ModelWriter file, Imputer imputer)
    {
        file.Numbers<double>(imputer.Scales);
        file.Write(imputer.Loadings.Count);
        file.Numbers<double>(imputer.Loadings.Values);
    }

    public static Imputer ReadImputer(ModelReader file, int features) =>
        new(file.Numbers<double>(features), file.Matrix(features, file.Index(Imputer.MostComponents + 1)));

    private static void WriteAssay(ModelWriter file, Assay assay)
    {
        file.Write((int)assay.Scaling.Scale);
        file.Write(assay.Scaling.Pseudocount);
        file.Write(assay.Scaling.OverrulesValues);
        if (assay.Scaling.Logarithm is var (logBase, offset, precision))
            file.Numbers<double>([logBase, offset, precision]);
        file.Optional(assay.Anchors, file.Texts);
        if (assay.Normalizer is { } normalizer)
            file.Numbers<double>([.. normalizer.GeoMeans]);
    }

    /// <summary>Before version 3, all types had one scale.</summary>
    private static Assay[] ReadAssays(ModelReader file, FeatureAnnotation features, CorrAdjustOptions options)
    {
        Scaling? shared = file.Version switch
        {
            < 2 => new Scaling(options.Counts ? DataScale.Counts : DataScale.Log),
            2 => ReadScaling(file),
            _ => null,
        };
        return Array.ConvertAll(features.RowsByType(), ReadAssay);

        Assay ReadAssay(int[] rows)
        {
            Scaling scaling = shared ?? ReadScaling(file);
            string[]? anchors = shared is null ? file.Optional(file.Texts) : null;
            var ids = new Ids(anchors ?? rows.Select(j => features.Ids[j]), "the model");
            return new Assay(features.Types[rows[0]], rows, scaling)
            {
                Anchors = anchors,
                Normalizer = scaling.IsCounts
                    ? new MedianOfRatios(options.SizeFactors, ids, file.Numbers<double>(ids.Count))
                    : null,
            };
        }
    }

    private static Scaling ReadScaling(ModelReader file)
    {
        var scaling = new Scaling(
            (DataScale)file.Index(Enum.GetValues<DataScale>().Length),
            file.ReadDouble(),
            file.ReadBoolean()
        );
        if (scaling.Scale != DataScale.LoggedCounts)
            return scaling;
        double[] numbers = file.Numbers<double>(3);
        return scaling with { Logarithm = new Logarithm(numbers[0], numbers[1], numbers[2]) };
    }
}
