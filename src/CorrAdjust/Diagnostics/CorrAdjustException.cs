namespace CorrAdjustNet;

/// <summary>Bad data or an unusable file. The message names the place, the cause and the remedy.</summary>
public sealed class CorrAdjustException : Exception
{
    internal CorrAdjustException(Message message, Exception? cause = null)
        : base(OptionNames.Spell(Invariant(message)), cause) => this.Carrying(Invariant(message));

    /// <summary>To be quoted in another message.</summary>
    internal string Template => OptionNames.TemplateOf(this);
}
