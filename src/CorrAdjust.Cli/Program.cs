using System.Runtime.InteropServices;
using CorrAdjustNet.Cli;

using var interrupted = new CancellationTokenSource();
using var onCtrlC = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
return Tool.Run(args, new Terminal(Console.Out, Console.Error, !Console.IsErrorRedirected), interrupted.Token);

// The first signal lets the work stop tidily; a second ends the process at once.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = !interrupted.IsCancellationRequested;
    interrupted.Cancel();
}
