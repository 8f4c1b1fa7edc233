namespace CorrAdjustNet;

/// <summary>Joins each time of follow-up with the column that says how it ended.</summary>
internal static class SurvivalImport
{
    // Such as alive, dead of the disease, and dead of another cause.
    private const int MostOutcomes = 4;

    private static readonly string[] EventWords =
    [
        .. "1 true yes y dead deceased died death event".Split(' '),
        .. "progressed progression recurred recurrence relapse relapsed recurredprogressed".Split(' '),
    ];

    private static readonly string[] CensoredWords =
    [
        .. "0 false no n alive living censored noevent".Split(' '),
        .. "diseasefree progressionfree noprogression norecurrence norelapse".Split(' '),
    ];

    /// <summary>The traits, with each pair of a time and an event as one.</summary>
    /// <param name="traits">All further columns.</param>
    /// <param name="named">The pairs that the caller named. The event may be given as COLUMN=VALUE.</param>
    /// <param name="numeric">Columns that the caller has declared to be plain numbers.</param>
    public static Trait[] Join(
        Trait[] traits,
        (Trait Time, Trait Event, string? Value)[] named,
        IReadOnlyList<string> numeric
    )
    {
        Dictionary<string, Trait> joined = [];
        HashSet<string> used = [];
        foreach (var (time, status, value) in named)
            Add(Named(time, status, value), status);

        Trait[] times = Array.FindAll(traits, trait =>
            !joined.ContainsKey(trait.Name) && !SampleVariable.IsAmong(trait.Name, numeric) && SeemsTime(trait, traits)
        );
        foreach (Trait time in times.Where(time => !used.Contains(time.Name)))
            Recognise(time);
        return
        [
            .. traits
                .Where(trait => !used.Contains(trait.Name) || trait.IsAdjustedFor)
                .Select(trait => joined.GetValueOrDefault(trait.Name, trait)),
        ];

        void Add(Trait survival, Trait status)
        {
            joined[survival.Name] = survival;
            used.Add(status.Name);
        }

        void Recognise(Trait time)
        {
            string endpoint = SurvivalHeadings.EndpointOf(time.Name)!;
            Trait[] candidates = Array.FindAll(traits, trait => SeemsStatus(trait, time));
            Trait[] readable = Array.FindAll(candidates, status => EventsOf(status, null) is not null);
            if (Closest(time, readable) is not { } status)
            {
                // A column "time" is most often that of an experiment.
                if (endpoint != SurvivalHeadings.Unnamed || candidates.Any(IsHeadedEvent))
                    joined[time.Name] = Untestable(time, candidates);
                return;
            }

            // The GDC gives the times of the dead and of the living in two columns.
            bool?[] events = EventsOf(status, null)!;
            Trait? rest = Array.Find(times, other =>
                SurvivalHeadings.EndpointOf(other.Name) == endpoint
                && !joined.ContainsKey(other.Name)
                && Complete(time, other, events)
            );
            if (rest is not null)
                used.Add(rest.Name);
            string account =
                $"The columns {Wording.Few([time.Name, .. rest is null ? [] : (string[])[rest.Name], status.Name])} are taken as survival, "
                + $"with {Wording.Few(EventLabels(status, events))} as the event ({Option("Survival", TraitChoices.None)} overrules it).";
            Add(Censored(rest is null ? time : Merged(time, rest, events), events, account), status);
        }
    }

    private static bool SeemsTime(Trait trait, Trait[] all) =>
        trait is { Numbers: not null, IsAdjustedFor: false }
        && LevelsOf(trait).Length > 2
        && SurvivalHeadings.EndpointOf(trait.Name) is not null
        && SurvivalHeadings.NamesTime(trait.Name)
        && (!trait.HasLevels || IsTimeThoughItRecurs(trait, all));

    /// <summary>
    /// Whole years recur, and so does the time of a subject with many samples. But so do the visits of a follow-up, the hours of
    /// an experiment, and codes for the kinds of relapse.
    /// </summary>
    private static bool IsTimeThoughItRecurs(Trait time, Trait[] all)
    {
        if (SurvivalHeadings.IsOnlyOfSurvival(time.Name))
            return true;

        bool mayBeCodes = LevelsOf(time).Length <= MostOutcomes && !SurvivalHeadings.HasWordOfTime(time.Name);
        bool isUnnamed = SurvivalHeadings.EndpointOf(time.Name) == SurvivalHeadings.Unnamed;
        return !mayBeCodes
            && all.Any(other => other != time && SeemsStatus(other, time) && !(isUnnamed && IsBareStatus(other)));
    }

    private static bool IsBareStatus(Trait status) => Wording.Heading(status.Name) == "status";

    /// <summary>A bare "event" goes with overall survival too, and "dead" with a bare "time".</summary>
    private static bool SeemsStatus(Trait trait, Trait time) =>
        LevelsOf(trait).Length is >= 1 and <= MostOutcomes
        && SurvivalHeadings.QualifierOf(trait.Name) == SurvivalHeadings.QualifierOf(time.Name)
        && (SurvivalHeadings.EndpointOf(trait.Name), SurvivalHeadings.EndpointOf(time.Name)) switch
        {
            (SurvivalHeadings.Unnamed, SurvivalHeadings.OverallSurvival) => true,
            (SurvivalHeadings.OverallSurvival, SurvivalHeadings.Unnamed) => true,
            var (own, wanted) => own == wanted,
        };

    private static bool IsHeadedEvent(Trait status) => !IsBareStatus(status) || status.Numbers is not null;

    /// <summary>Of several, the one whose heading starts most like the time's, as OS does like OS.time.</summary>
    private static Trait? Closest(Trait time, Trait[] statuses) =>
        statuses.MaxBy(status =>
            (
                SurvivalHeadings.EndpointOf(status.Name) != SurvivalHeadings.Unnamed,
                Wording.Heading(status.Name).AsSpan().CommonPrefixLength(Wording.Heading(time.Name))
            )
        );

    private static Trait Named(Trait time, Trait status, string? value)
    {
        if (time.Numbers is null || LevelsOf(time).Length <= 2)
        {
            throw new CorrAdjustException(
                $"The column {Wording.Quote(time.Name)} holds no times, but {Wording.Few(LevelsOf(time))}. "
                    + $"Give {Option("Survival")} the column of times first, and then that of events."
            );
        }

        if (value is not null && ValuesIn(value, status).Except(LevelsOf(status)).FirstOrDefault() is { } absent)
        {
            throw new CorrAdjustException(
                $"No sample has {Wording.Quote(absent)} under {Wording.Quote(status.Name)}. "
                    + $"Give {Option("Survival")} one of {Wording.Few(LevelsOf(status), 8)} as the event."
            );
        }

        bool?[] events = EventsOf(status, value) ?? throw new CorrAdjustException($"{WhichIsTheEvent(time, status)}");
        string account =
            $"The columns {Wording.Few([time.Name, status.Name])} are survival, "
            + $"with {Wording.Few(EventLabels(status, events))} as the event.";
        return Censored(time, events, account);
    }

    private static Trait Untestable(Trait time, Trait[] candidates)
    {
        string remedy = candidates is [var status, ..]
            ? WhichIsTheEvent(time, status)
            : $"Give {Option("Survival")} this column and that of its events or, if it is a plain number, give it to {Option("Numeric")}.";
        string account =
            $"The column {Wording.Quote(time.Name)} is not tested, since its times seem censored. {remedy}";
        return time with { Censoring = new Censoring(null, account) };
    }

    private static string WhichIsTheEvent(Trait time, Trait status)
    {
        string[] levels = [.. LevelsOf(status).Order(StringComparer.Ordinal)];
        string form = Wording.Printable($"{time.Name},{status.Name}=VALUE");
        return $"The column {Wording.Quote(status.Name)} does not show which of {Wording.Few(levels, 8)} is the event. "
            + $"Give {Option("Survival")} \"{form}\" with the value that means it, such as a death, or with several joined by +.";
    }

    private static Trait Censored(Trait time, bool?[] events, string account)
    {
        string?[] labels =
        [
            .. time.Labels.Select((label, row) => events[row] is null || time.Numbers![row] < 0 ? null : label),
        ];
        if (time.Numbers!.Count(number => number < 0) is > 0 and int negative)
            account += $" That leaves out {Wording.Count(negative, "sample")} with a negative time.";
        bool lacksTheCensored = events.Contains(false) && !HasCensored(time, events);
        Censoring censoring = lacksTheCensored
            ? new(
                null,
                $"The column {Wording.Quote(time.Name)} is not tested, since only samples with an event have a time. "
                    + "Fill in the others' time of last follow-up."
            )
            : new(Array.ConvertAll(events, ending => ending == true), account);
        return time with
        {
            Labels = labels,
            HasLevels = false,
            Censoring = censoring,
            Meaning = "survival " + (SurvivalHeadings.EndpointOf(time.Name) ?? time.Meaning),
        };
    }

    /// <summary>Whether one of the columns has times only for the events, and the other has those of the censored.</summary>
    private static bool Complete(Trait time, Trait other, bool?[] events) =>
        HasCensored(time, events) != HasCensored(other, events);

    private static bool HasCensored(Trait time, bool?[] events) =>
        time.Labels.Where((_, row) => events[row] == false).Any(label => label is not null);

    private static Trait Merged(Trait time, Trait other, bool?[] events)
    {
        var (ofEvents, ofCensored) = HasCensored(time, events) ? (other, time) : (time, other);
        Trait[] sources = Array.ConvertAll(events, ending => ending == true ? ofEvents : ofCensored);
        return time with
        {
            Labels = [.. sources.Select((source, row) => source.Labels[row])],
            Numbers = [.. sources.Select((source, row) => source.Numbers![row])],
        };
    }

    /// <summary>By sample; null as a whole if some value could mean either.</summary>
    private static bool?[]? EventsOf(Trait status, string? value)
    {
        Dictionary<string, bool?> meanings = LevelsOf(status)
            .ToDictionary(
                level => level,
                level => value is null ? MeaningOf(level, status.Name) : ValuesIn(value, status).Contains(level)
            );
        return meanings.ContainsValue(null)
            ? null
            : Array.ConvertAll(status.Labels, label => label is null ? null : meanings[label]);
    }

    private static string[] ValuesIn(string given, Trait status) =>
        status.Labels.Contains(given) ? [given] : given.Split('+');

    private static bool? MeaningOf(string level, string heading)
    {
        // cBioPortal writes "1:DECEASED", and a table with gaps "1.0".
        string word = level is ['0' or '1', ':', ..] or "0.0" or "1.0" ? level[..1] : level;
        word = char.IsLetter(word[0]) ? Wording.Heading(word) : word;
        bool saysYesOrNo = word is "true" or "false" or "yes" or "no" or "y" or "n";
        bool needsHeading = (saysYesOrNo || word is "0" or "1") && !level.Contains(':', StringComparison.Ordinal);
        return needsHeading && SurvivalHeadings.MayCountTheOthers(heading, saysYesOrNo) ? null
            : EventWords.Contains(word) ? true
            : CensoredWords.Contains(word) ? false
            : null;
    }

    private static string[] EventLabels(Trait status, bool?[] events) =>
        [.. status.Labels.Where((_, row) => events[row] == true).OfType<string>().Distinct().DefaultIfEmpty("1")];

    private static string[] LevelsOf(Trait trait) => [.. trait.Labels.OfType<string>().Distinct()];
}
