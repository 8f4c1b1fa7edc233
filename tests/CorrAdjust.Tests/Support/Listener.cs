namespace CorrAdjustNet.Tests;

internal sealed class Listener(Action<ProgressReport> listen) : IProgress<ProgressReport>
{
    public void Report(ProgressReport value) => listen(value);
}
