namespace CorrAdjustNet;

/// <summary>A figure with its 95% interval, from the jackknife over features.</summary>
public sealed class Interval
{
    internal Interval(Estimate estimate)
        : this(estimate.Value, Significance.NormalAt95 * estimate.StandardError) { }

    internal Interval(double value, double margin)
    {
        Value = value;
        Margin = margin;
    }

    /// <summary>The figure.</summary>
    public double Value { get; }

    /// <summary>The interval's lower end.</summary>
    public double Low => Value - Margin;

    /// <summary>The interval's upper end.</summary>
    public double High => Value + Margin;

    internal double Margin { get; }

    /// <summary>Such as 1.42 (1.31 to 1.53).</summary>
    public override string ToString() => Invariant($"{Value:0.00} ({Low:0.00} to {High:0.00})");

    /// <summary>Three columns: the name itself, and with _low and _high.</summary>
    internal static void AddColumns(PlainTable table, string name, IEnumerable<Interval> intervals)
    {
        Interval[] all = [.. intervals];
        table.Number(name, all.Select(each => each.Value));
        table.Number(name + "_low", all.Select(each => each.Low));
        table.Number(name + "_high", all.Select(each => each.High));
    }

    /// <summary>For a change, such as +0.11 (−0.02 to +0.24).</summary>
    internal string Signed() => $"{Wording.Signed(Value)} ({Wording.Signed(Low)} to {Wording.Signed(High)})";
}
