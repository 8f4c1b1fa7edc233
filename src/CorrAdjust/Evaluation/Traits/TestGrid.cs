namespace CorrAdjustNet;

/// <summary>Some outcomes tested against some terms, with the p-values adjusted over all of them.</summary>
internal sealed class TestGrid
{
    private readonly TraitTest?[] tests;
    private readonly int terms;

    public TestGrid(int outcomes, int terms, Func<int, int, TraitTest?> test, Execution execution)
    {
        this.terms = terms;
        int[] cells = [.. Enumerable.Range(0, outcomes * terms)];
        tests = TraitTest.Adjusting(execution.Map(cells, cell => test(cell / terms, cell % terms)));
    }

    /// <summary>Null where no test could be made.</summary>
    public TraitTest? this[int outcome, int term] => tests[outcome * terms + term];

    /// <summary>The tests that were made, outcome by outcome.</summary>
    public IEnumerable<TRow> Rows<TRow>(Func<int, TraitTest, TRow> rowOf) =>
        tests.Index().Where(cell => cell.Item is not null).Select(cell => rowOf(cell.Index / terms, cell.Item!));
}
