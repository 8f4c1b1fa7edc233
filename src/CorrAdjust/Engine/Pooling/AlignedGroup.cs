namespace CorrAdjustNet;

/// <summary>One study's group, seen through a list of features that several studies share.</summary>
/// <param name="Group">With its own features.</param>
/// <param name="Own">For each shared feature, the group's; −1 if it lacks it.</param>
internal sealed record AlignedGroup(GroupData Group, int[] Own) : ICorrelated
{
    public int Depth => Group.Depth;

    /// <summary>Whether the feature has correlations here.</summary>
    public bool Has(int feature) => Own[feature] >= 0 && !Group.Undefined[Own[feature]];

    public AlignedGroup Among(int[] features) =>
        this with
        {
            Own = Array.ConvertAll(features, feature => Own[feature]),
        };

    public void Standardize(int feature, Span<double> column)
    {
        if (Own[feature] < 0)
            column.Fill(double.NaN);
        else
            Group.Standardize(Own[feature], column);
    }
}
