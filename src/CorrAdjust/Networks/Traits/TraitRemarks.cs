namespace CorrAdjustNet;

/// <summary>What a reader of the links must know: what was adjusted for, left untested, confounded, or not pooled.</summary>
/// <param name="Confounded">Of all studies.</param>
/// <param name="Notes">As templates of messages.</param>
internal sealed record TraitRemarks(ConfoundedTraits Confounded, string[] Notes)
{
    /// <summary>The reporter is told too.</summary>
    public static TraitRemarks Of(
        TestedStudy[] studies,
        IEnumerable<string> ofPooling,
        Execution execution,
        Reporter reporter
    )
    {
        List<ConfoundedPair> pairs = [];
        List<string> notes = [];
        foreach (TestedStudy study in studies)
        {
            string? name = studies.Length > 1 ? study.Name : null;
            var confounded = ConfoundedTraits.Of(study.Traits, name, execution);
            pairs.AddRange(confounded);
            IEnumerable<string> own = study.Traits.Notes.Append(confounded.Note).OfType<string>();
            notes.AddRange(own.Select(note => name is null ? note : $"{Wording.Printable(name)}: {note}"));
        }

        notes.AddRange(ofPooling);
        notes.ForEach(reporter.Note);
        return new TraitRemarks(new ConfoundedTraits(pairs), [.. notes]);
    }
}
