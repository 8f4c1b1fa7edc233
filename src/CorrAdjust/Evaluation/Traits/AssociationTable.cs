namespace CorrAdjustNet;

/// <summary>One PC tested against one trait.</summary>
public sealed record Association : TraitTest
{
    internal Association(int pc, TraitTest test)
        : base(test) => PC = pc;

    /// <summary>The PC, from 0.</summary>
    public int PC { get; }

    /// <summary>The PC, the variable and the test.</summary>
    public override string ToString() => Invariant($"PC {PC}, {base.ToString()}");
}

/// <summary>
/// Every candidate PC against every testable column of the sample annotation: the table <c>associations.tsv</c>.
/// </summary>
public sealed class AssociationTable : ResultTable<Association>
{
    internal AssociationTable(IEnumerable<Association> rows)
        : base(rows) { }

    /// <summary>Null if there is nothing to test.</summary>
    internal static AssociationTable? Test(Columns scores, TraitModels traits, Execution execution)
    {
        Association[] rows =
        [
            .. traits.Test(scores, specific: null, execution).Rows((pc, test) => new Association(pc, test)),
        ];
        return rows.Length == 0 ? null : new AssociationTable(rows);
    }

    internal override PlainTable ToTable() =>
        new PlainTable().Whole("PC", this.Select(row => (int?)row.PC)).Tests(this);
}
