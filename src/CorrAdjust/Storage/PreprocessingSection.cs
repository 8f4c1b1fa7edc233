namespace CorrAdjustNet;

/// <summary>The fitted preprocessing in a model file, step by step.</summary>
internal static class PreprocessingSection
{
    public static readonly Section Section = new("preprocessing", 2);
    public static readonly Section Imputing = new("imputer", 1);

    public static void Write(ModelWriter file, Preprocessor preprocessor)
    {
        file.Write((int)preprocessor.Scaling.Scale);
        file.Write(preprocessor.Scaling.Pseudocount);
        file.Write(preprocessor.Scaling.OverrulesValues);
        foreach (MedianOfRatios normalizer in preprocessor.Normalizers)
            file.Numbers<double>([.. normalizer.GeoMeans]);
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
        Scaling scaling = isFirstVersion
            ? new Scaling(options.Counts ? DataScale.Counts : DataScale.Log)
            : new Scaling((DataScale)file.Index(3), file.ReadDouble(), file.ReadBoolean());
        MedianOfRatios[] normalizers = scaling.IsCounts ? Array.ConvertAll(features.RowsByType(), ReadNormalizer) : [];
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
        return new Preprocessor(scaling, normalizers, winsorizers, covariates, coefficients, new MeanCenterizer(means))
        {
            Profiles = profiles,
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

        MedianOfRatios ReadNormalizer(int[] ofOneType)
        {
            var ids = new Ids(ofOneType.Select(j => features.Ids[j]), "the model");
            return new MedianOfRatios(options.SizeFactors, ids, file.Numbers<double>(ids.Count));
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
}
