using System.Runtime.InteropServices;
using CorrAdjustNet.Cli;

var interrupted = new CancellationTokenSource();
using var onCtrlC = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);

// SIGXFSZ. If it is ignored, a file past the limit on size fails as on a full disk, and is tidied away.
using var onLargeFile = OperatingSystem.IsWindows()
    ? null
    : PosixSignalRegistration.Create((PosixSignal)25, signal => signal.Cancel = true);
var terminal = new Terminal(Console.Out, Console.Error, !Console.IsErrorRedirected);
if (Environment.GetEnvironmentVariable(Caller.Variable) is not { Length: > 0 } language)
{
    return Tool.Run(args, terminal, interrupted.Token);
}

new Thread(StopWhenInputEnds) { IsBackground = true }.Start();
return Tool.Run(args, terminal, new Caller(language, Console.Out), interrupted.Token);

// A package stops us by closing our input. That works on every system, and happens too if the package is killed.
void StopWhenInputEnds()
{
    Console.OpenStandardInput().CopyTo(Stream.Null);
    interrupted.Cancel();
}

// The first signal lets the work stop tidily; a second ends the process at once.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = !interrupted.IsCancellationRequested;
    interrupted.Cancel();
}
