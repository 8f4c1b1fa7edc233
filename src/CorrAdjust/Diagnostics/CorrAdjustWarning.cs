namespace CorrAdjustNet;

/// <summary>What a warning is about. Later releases may add kinds.</summary>
public enum WarningKind
{
    /// <summary>A collection covers few of the features.</summary>
    LowCoverage,

    /// <summary>Names look like dates that a spreadsheet made of gene symbols.</summary>
    DateLikeNames,

    /// <summary>The values do not look like the scale that was declared.</summary>
    DataScale,

    /// <summary>Features were left out.</summary>
    FeaturesDropped,

    /// <summary>Features have no variance in a group, so their correlations there are undefined.</summary>
    UndefinedCorrelations,

    /// <summary>A group has few samples.</summary>
    FewSamples,

    /// <summary>The number of candidate PCs or iterations is not the one asked for, or there was no knee.</summary>
    CandidateCount,

    /// <summary>No feature is significantly enriched, so the gene sets give no ground for a correction.</summary>
    NoSignal,

    /// <summary>A column of the sample annotation may not mean what it was taken to.</summary>
    SampleVariable,

    /// <summary>A check could not be made.</summary>
    CheckSkipped,

    /// <summary>A feature type has so few features that it may be misspelt, or too few to normalise.</summary>
    RareFeatureType,

    /// <summary>There was too little to learn from, so the data is only shrunk.</summary>
    NotLearned,

    /// <summary>
    /// The correction was learned from the known pairs, so their enrichment afterwards is no evidence.
    /// </summary>
    Circular,

    /// <summary>A sample is far unlike the others, or one that was to be excluded is not there.</summary>
    OddSample,

    /// <summary>Nearly all features are in no module.</summary>
    FewInModules,

    /// <summary>The check of the model showed no gain from its correction.</summary>
    NoGain,

    /// <summary>A study has next to nothing in common with the others.</summary>
    OddStudy,
}

/// <summary>Something that did not stop the work but may affect its meaning.</summary>
public sealed class CorrAdjustWarning
{
    internal CorrAdjustWarning(WarningKind kind, string template, OptionSpelling? spelling = null)
    {
        Kind = kind;
        Template = template;
        Message = OptionNames.Spell(template, spelling);
    }

    /// <summary>What it is about.</summary>
    public WarningKind Kind { get; }

    /// <summary>The place, the cause and what to do.</summary>
    public string Message { get; }

    internal string Template { get; }

    /// <summary>The message.</summary>
    public override string ToString() => Message;
}
