namespace CorrAdjustNet;

/// <summary>One study's model of a term that several may share.</summary>
/// <param name="Study">Its position among the studies.</param>
/// <param name="Name">The study's.</param>
/// <param name="Term">The position among its models.</param>
/// <param name="Model">That model.</param>
internal sealed record StudyTerm(int Study, string Name, int Term, TraitModel Model)
{
    /// <summary>For each of its levels, what other studies know it by.</summary>
    public string[] Meanings { get; } = LevelNames.Meanings(Model.Term.Levels);

    public Trait Trait => Model.Term.Trait;

    public TestKind Kind => Model.Term.Kind;

    /// <summary>Of the unit that its numbers are written with, as in "3 days" or "week 2"; otherwise null.</summary>
    public string? Unit { get; } =
        Model
            .Term.Trait.Labels.OfType<string>()
            .Distinct()
            .Select(label => LevelNames.UnitOf(label, Model.Term.Trait.Numbers is not null))
            .FirstOrDefault(unit => unit is not null);

    /// <summary>The standard deviation of its numbers.</summary>
    public double Spread => Vectors.StandardDeviation(Model.Units.Of(Model.Term.Values));
}

/// <summary>A term that means the same in some studies, whose tests can thus be pooled.</summary>
internal sealed class SharedTerm
{
    // Months beside years differ twelvefold. Cohorts in one unit rarely differ by half as much.
    private const double MostUnlikeSpreads = 5;

    private SharedTerm(StudyTerm[] parts, bool isOneOfSeveral)
    {
        Parts = parts;
        Term first = parts[0].Model.Term;
        string test =
            !first.IsSecond ? ""
            : first.Kind == TestKind.Anova ? "_by_level"
            : "_trend";
        string studies = isOneOfSeveral ? "_in_" + string.Join('+', parts.Select(part => part.Name)) : "";
        Heading = first.Trait.Name + test + studies;
    }

    public StudyTerm[] Parts { get; }

    /// <summary>The trait's heading, and what tells this term from any other of the trait.</summary>
    public string Heading { get; }

    /// <summary>Every term of every study, joined with those that mean the same.</summary>
    public static SharedTerm[] Of(TestedStudy[] studies)
    {
        List<List<StudyTerm>> matches = [];
        foreach (var (s, study) in studies.Index())
        {
            foreach (var (t, model) in study.Traits.Models.Index())
            {
                var part = new StudyTerm(s, study.Name, t, model);
                if (matches.Find(others => others.TrueForAll(other => Match(part, other))) is { } match)
                    match.Add(part);
                else
                    matches.Add([part]);
            }
        }

        var namesakes = matches.CountBy(NameOf).ToDictionary();
        return [.. matches.Select(parts => new SharedTerm([.. parts], namesakes[NameOf(parts)] > 1))];

        static (string, bool) NameOf(List<StudyTerm> parts) => (parts[0].Trait.Name, parts[0].Model.Term.IsSecond);
    }

    /// <summary>Names the traits that several studies have, but in forms that cannot be matched.</summary>
    public static IEnumerable<string> NotesOn(SharedTerm[] terms) =>
        from term in terms
        group term by (term.Parts[0].Trait.Meaning, IsByLevel: term.Parts[0].Kind == TestKind.Anova) into alike
        let studies = terms
            .SelectMany(term => term.Parts)
            .Where(part => part.Trait.Meaning == alike.Key.Meaning)
            .DistinctBy(part => part.Study)
            .ToArray()
        where alike.All(term => term.Parts.Length < studies.Length)
        select $"The column {Wording.Quote(studies[0].Trait.Name)} is not pooled over all studies{(alike.Key.IsByLevel ? " by level" : "")}, "
            + $"since its levels or units do not match: {string.Join("; ", studies.Select(Describe))}. Write them alike to pool it.";

    /// <summary>Over the studies that have a test; null if none has.</summary>
    public TraitTest? Pool(Func<StudyTerm, TraitTest?> testIn)
    {
        (StudyTerm Part, TraitTest Test)[] tests =
        [
            .. from part in Parts
            let test = testIn(part)
            where test is not null
            select (part, InTermsOfFirst(part, test)),
        ];
        return tests.Length == 0
            ? null
            : PooledTests.Of(Array.ConvertAll(tests, each => each.Test)) with
            {
                Studies = Array.ConvertAll(tests, each => each.Part.Name),
            };
    }

    private static bool Match(StudyTerm part, StudyTerm other)
    {
        if (part.Study == other.Study || part.Trait.Meaning != other.Trait.Meaning)
            return false;
        if (part.Kind is TestKind.Cox || other.Kind is TestKind.Cox)
            return part.Kind == other.Kind;
        if (part.Unit is { } unit && other.Unit is { } otherUnit && unit != otherUnit)
            return false;

        HashSet<string> levels = [.. part.Meanings];
        if (part.Kind is TestKind.Anova || other.Kind is TestKind.Anova)
        {
            return part.Model is LevelsModel { CanCompareLevels: true }
                && other.Model is LevelsModel { CanCompareLevels: true }
                && (levels.IsSubsetOf(other.Meanings) || levels.IsSupersetOf(other.Meanings));
        }

        bool haveOneUnit = Math.Abs(Math.Log(part.Spread / other.Spread)) <= Math.Log(MostUnlikeSpreads);
        return levels.SetEquals(other.Meanings) && (levels.Count == 2 || haveOneUnit);
    }

    private static string Describe(StudyTerm part)
    {
        Term term = Term.FullestOf(part.Trait);
        IEnumerable<double> numbers = term.Present.Select(row => term.Values[row]);
        string values =
            term.Levels.Length > 0
                ? Wording.Few(term.Levels, 4)
                : Invariant($"{numbers.Min():g4} to {numbers.Max():g4}");
        return $"{Wording.Printable(part.Name)} has {values}";
    }

    /// <summary>With the first study's heading and names of levels, and with its level as the one that counts as 1.</summary>
    private TraitTest InTermsOfFirst(StudyTerm part, TraitTest test)
    {
        StudyTerm first = Parts[0];
        if (part == first)
            return test;

        double sign = test.TwoLevels is not null && part.Meanings[1] != first.Meanings[1] ? -1 : 1;
        return test with
        {
            Variable = first.Trait.Name,
            Test = first.Kind,
            Effect = test.Effect.Times(sign),
            Correlation = sign * test.Correlation,
            TwoLevels = test.TwoLevels is null ? null : first.Model.Term.Levels,
            HigherIn = test.HigherIn is null ? null : Renamed(test.HigherIn),
            Contrasts = test
                .Contrasts?.Select(pair => pair with { First = Renamed(pair.First), Second = Renamed(pair.Second) })
                .ToArray(),
            Specific = test.Specific is null ? null : InTermsOfFirst(part, test.Specific),
        };

        string Renamed(string level)
        {
            string meaning = part.Meanings[Array.IndexOf(part.Model.Term.Levels, level)];
            StudyTerm earliest = Array.Find(Parts, each => each.Meanings.Contains(meaning))!;
            return earliest.Model.Term.Levels[Array.IndexOf(earliest.Meanings, meaning)];
        }
    }
}
