namespace CorrAdjustNet;

internal static class Jagged
{
    /// <summary>Several zeroed arrays of one length.</summary>
    public static T[][] New<T>(int count, int length)
    {
        var arrays = new T[count][];
        for (int n = 0; n < count; n++)
            arrays[n] = new T[length];
        return arrays;
    }
}
