namespace CorrAdjustNet;

/// <summary>How large a study is, from which a job's memory follows.</summary>
/// <param name="Samples">In all groups together.</param>
/// <param name="Features">Before any filter.</param>
/// <param name="Groups">Of samples.</param>
public sealed record StudySize(int Samples, int Features, int Groups = 1)
{
    internal long Bytes => (long)Samples * Features * sizeof(double);

    internal static StudySize Of(FeatureMatrix data, int groups = 1) =>
        new(data.SampleCount, data.FeatureCount, groups);
}
