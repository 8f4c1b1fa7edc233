using System.Runtime.CompilerServices;

namespace CorrAdjustNet.Tests;

/// <summary>
/// MathNet maps a large matrix on several threads. A test that drew its data there would share one Random among them,
/// which loses the seed and can hang.
/// </summary>
internal static class SequentialMathNet
{
    [ModuleInitializer]
    public static void Start() => MathNet.Numerics.Control.MaxDegreeOfParallelism = 1;
}
