namespace CorrAdjustNet;

/// <summary>The samples that a fit left out, which stay out when its model is applied to the same study.</summary>
/// <param name="Named">Those that the user named, or that were incomplete.</param>
/// <param name="Unchosen">Those that lacked the values which the user chose in the sample annotation.</param>
internal sealed record Exclusions(string[] Named, string[] Unchosen)
{
    public static Exclusions None { get; } = new([], []);

    /// <summary>A new choice by the annotation takes the place of the fit's. Data of only such samples is meant.</summary>
    public FeatureMatrix Apply(FeatureMatrix data, SampleAnnotation? samples, Reporter reporter)
    {
        HashSet<string> excluded = samples?.Choice.Wanted.Count > 0 ? [.. Named] : [.. Named, .. Unchosen];
        int[] kept = [.. Enumerable.Range(0, data.SampleCount).Where(i => !excluded.Contains(data.Samples[i]))];
        if (kept.Length == 0 || kept.Length == data.SampleCount)
            return data;
        reporter.Note(
            $"Left out {Wording.Count(data.SampleCount - kept.Length, "sample")}, as the fit did: "
                + $"{Wording.Few(data.Samples.Where(excluded.Contains), 5)}. {Option("IncludeExcluded")} takes them in."
        );
        return data.SelectSamples(kept);
    }
}
