namespace CorrAdjustNet;

/// <summary>Bad data or an unusable file. The message names the place, the cause and the remedy.</summary>
public sealed class CorrAdjustException : Exception
{
    internal CorrAdjustException(Message message, Exception? cause = null)
        : base(Invariant(message), cause) { }
}
