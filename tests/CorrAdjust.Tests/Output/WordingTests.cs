namespace CorrAdjustNet.Tests;

public class WordingTests
{
    [Theory]
    [InlineData(20, 1200, "20 to 1,200 modules")]
    [InlineData(29, 29, "29 modules")]
    [InlineData(1, 1, "1 module")]
    public void ARangeWithEqualEndsIsOneCount(long least, long most, string expected) =>
        Assert.Equal(expected, Wording.CountRange(least, most, "module"));
}
