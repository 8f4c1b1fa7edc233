namespace CorrAdjustNet;

/// <summary>Something with an HTML form for notebooks.</summary>
internal interface IDisplayable
{
    string ToHtml();
}

/// <summary>
/// .NET Interactive finds this attribute, and the members below, by name. So the library needs no reference to it.
/// </summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class TypeFormatterSourceAttribute(Type formatterSourceType) : Attribute
{
    public Type FormatterSourceType => formatterSourceType;

    public string[] PreferredMimeTypes { get; } = ["text/html"];
}

internal sealed class NotebookDisplay
{
    public string MimeType { get; } = "text/html";

    public IEnumerable<object> CreateTypeFormatters() => [this];

    [System.Diagnostics.CodeAnalysis.SuppressMessage(
        "Performance",
        "CA1822",
        Justification = "The kernel looks for an instance method."
    )]
    public bool Format(object instance, TextWriter writer)
    {
        if (instance is not IDisplayable displayable)
            return false;
        writer.Write(displayable.ToHtml());
        return true;
    }
}
