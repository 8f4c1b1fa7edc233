namespace CorrAdjustNet;

/// <summary>Shares one progress bar out among consecutive pieces of work, whose sizes add up to the total.</summary>
internal sealed class Progression(double total, Action<double>? advance)
{
    private double done;

    /// <summary>Takes the share done of the next piece.</summary>
    public Action<double> Next(double size)
    {
        double start = done;
        done += size;
        return share => advance?.Invoke((start + share * size) / total);
    }
}
