namespace CorrAdjustNet;

/// <summary>Each group's spectrum, found when first needed. Finding a correction and applying it both need them.</summary>
internal sealed class Spectra(Preprocessed data, Execution execution)
{
    private readonly Spectrum?[] found = new Spectrum?[data.Groups.Count];
    private readonly Lock gate = new();

    public Spectrum Of(int group, Action<double>? advance = null)
    {
        lock (gate)
            return found[group] ??= new Spectrum(GroupData.Of(data, group), execution, advance);
    }
}
