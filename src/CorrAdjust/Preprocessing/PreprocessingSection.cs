namespace CorrAdjustNet;

/// <summary>The fitted preprocessing in a model file, step by step.</summary>
internal static class PreprocessingSection
{
    public static readonly Section Section = new("preprocessing", 1);

    public static void Write(ModelWriter file, Preprocessor preprocessor)
    {
        foreach (MedianOfRatios normalizer in preprocessor.Normalizers)
            file.Numbers<double>([.. normalizer.GeoMeans]);
        file.Numbers<double>([.. preprocessor.Winsorizer.LowerThresholds]);
        file.Numbers<double>([.. preprocessor.Winsorizer.UpperThresholds]);
        file.List(preprocessor.Covariates, covariate =>
        {
            file.Text(covariate.Name);
            file.Optional(covariate.Levels, file.Texts);
        });
        file.Numbers<double>(preprocessor.Coefficients.Values);
        file.Texts(preprocessor.Centerizer.Means.Samples);
        file.Numbers<double>(preprocessor.Centerizer.Means.Values.Values);
    }

    public static Preprocessor Read(ModelReader file, FeatureAnnotation features, CorrAdjustOptions options)
    {
        MedianOfRatios[] normalizers = options.Counts ? Array.ConvertAll(features.RowsByType(), ReadNormalizer) : [];

        double[] lower = file.Numbers<double>(features.Count);
        double[] upper = file.Numbers<double>(features.Count);
        var winsorizer = new Winsorizer(options.Winsorize, features.Index, lower, upper);

        Covariate[] covariates = file.List(() => new Covariate(file.Text(), file.Optional(file.Texts)));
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
        return new Preprocessor(normalizers, winsorizer, covariates, coefficients, new MeanCenterizer(means));

        MedianOfRatios ReadNormalizer(int[] ofOneType)
        {
            var ids = new Ids(ofOneType.Select(j => features.Ids[j]), "the model");
            return new MedianOfRatios(options.SizeFactors, ids, file.Numbers<double>(ids.Count));
        }
    }
}
