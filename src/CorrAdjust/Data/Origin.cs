namespace CorrAdjustNet;

/// <summary>Where an input came from: for messages, for the report's checksums, and so that no output replaces it.</summary>
/// <param name="Label">Its path as given, or a phrase such as "the data".</param>
/// <param name="Files">Absolute paths.</param>
internal record Origin(string Label, IReadOnlyList<string> Files)
{
    /// <summary>What the reader decided, for a model to pass on.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>False for a matrix whose rows may yet prove to be its features.</summary>
    public virtual bool IsOriented => true;

    public static Origin OfFile(string path) => new(path, [Path.GetFullPath(path)]);

    public static Origin InMemory(string label) => new(label, []);

    /// <summary>Without what a reader added, for data that no longer has the rows of its file.</summary>
    public Origin Plain() => new(Label, Files);

    /// <summary>Where a value of a matrix stands.</summary>
    public virtual string Place(string sample, string feature) => Label;

    /// <summary>For a matrix that the caller has turned.</summary>
    public virtual Origin Transposed() => this;

    public void Tell(Reporter reporter)
    {
        foreach (string note in Notes)
            reporter.Note(note);
    }

    public sealed override string ToString() => Label;
}
