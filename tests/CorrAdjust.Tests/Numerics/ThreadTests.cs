using System.Collections.Concurrent;

namespace CorrAdjustNet.Tests;

public class ThreadTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    public void LoopsWithinLoopsDoEachItemOnceAndKeepToTheThreads(int threads)
    {
        var execution = new Execution { Threads = threads };
        var done = new ConcurrentBag<(int Item, int Busy)>();
        int busy = 0;
        execution.For(7, outer =>
        {
            int[] inUse = new int[threads];
            execution.ForWorkers(40, (worker, inner) =>
            {
                Assert.Equal(0, Interlocked.Exchange(ref inUse[worker], 1));
                done.Add((40 * outer + inner, Interlocked.Increment(ref busy)));
                Thread.Sleep(inner % 2);
                Interlocked.Decrement(ref busy);
                Volatile.Write(ref inUse[worker], 0);
            });
        });

        Assert.Equal(Enumerable.Range(0, 280), done.Select(each => each.Item).Order());
        Assert.InRange(done.Max(each => each.Busy), 1, threads);
    }

    [Fact]
    public void AThreadThatHasEndedItsJobHelpsTheOther()
    {
        var execution = new Execution { Threads = 2 };
        using var hasStarted = new ManualResetEventSlim();
        using var both = new Barrier(2);
        execution.Together(
            () => Assert.True(hasStarted.Wait(Patience)),
            () =>
            {
                hasStarted.Set();
                execution.For(2, _ => Assert.True(both.SignalAndWait(Patience)));
            }
        );
    }

    [Fact]
    public void JobsSideBySideSpeakInTheirOrder()
    {
        List<string> heard = [];
        var reporter = new Reporter(report => heard.Add(report.Note ?? report.Stage));
        var execution = new Execution
        {
            Threads = 2,
            MemoryBudget = 1000,
            EnoughMemory = () => 400,
        };
        using var secondHasSpoken = new ManualResetEventSlim();
        SideBySide.Run(
            execution,
            reporter,
            lane =>
            {
                Assert.True(secondHasSpoken.Wait(Patience));
                Assert.Equal(500, lane.Execution.MemoryBudget);
                lane.Reporter.Note("first");
            },
            lane =>
            {
                lane.Reporter.Begin("second");
                lane.Reporter.Note("third");
                secondHasSpoken.Set();
            }
        );

        Assert.Equal(["first", "second", "third"], heard);
    }

    [Fact]
    public void JobsRunInTurnIfTheBudgetHoldsOnlyOne()
    {
        var execution = new Execution
        {
            Threads = 4,
            MemoryBudget = 1000,
            EnoughMemory = () => 600,
        };
        var lanes = SideBySide.Map([1, 2, 3], execution, Reporter.Silent, (_, lane) =>
            (lane.Execution.MemoryBudget, Environment.CurrentManagedThreadId)
        );

        Assert.Equal((1000, Environment.CurrentManagedThreadId), Assert.Single(lanes.Distinct()));
    }
}
