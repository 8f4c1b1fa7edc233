using System;
using System.Collections;
using System.Collections.Generic;
using System.Globalization;
using System.IO;
using System.Linq;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Data.Analysis;

/// <summary>The kernel's end of sos-dotnet. module.py says how it is called.</summary>
internal static class SosBridge
{
    private const int ItemsShown = 10;
    private const int LongestPreview = 4000;

    // Between "load", which says its type, and "take", which declares it.
    private static object? loaded;

    /// <summary>F# cannot see the types of a C# cell, but both can see the application domain.</summary>
    public static void Register() =>
        AppDomain.CurrentDomain.SetData("sos-dotnet", new Func<string, string, string, object?, object?>(Call));

    private static object? Call(string verb, string language, string hexPath, object? value)
    {
        if (verb == "take")
            return System.Threading.Interlocked.Exchange(ref loaded, null);

        string request = Encoding.UTF8.GetString(Convert.FromHexString(hexPath));
        string folder = Path.GetDirectoryName(request)!;
        try
        {
            object? reply = Answer(verb, language == "FSharp", request, value);
            using var writer = new SosWireWriter(File.Create(Path.Combine(folder, "reply")));
            writer.Value(reply);
        }
        catch (Exception error)
        {
            File.WriteAllText(Path.Combine(folder, "error"), error.GetBaseException().Message);
        }

        return null;
    }

    private static object? Answer(string verb, bool isFSharp, string request, object? value) =>
        verb switch
        {
            "load" => Load(request, isFSharp),
            "text" => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
            "preview" => new List<string> { Describe(value, isFSharp), Shorten(Show(value, depth: 0)) },
            "session" => Session(),
            _ => value,
        };

    private static string Load(string request, bool isFSharp)
    {
        using var reader = new SosWireReader(File.OpenRead(request), isFSharp);
        loaded = reader.Value();
        return SosTypes.Spell(SosTypes.Of(loaded), isFSharp, inFull: true);
    }

    private static string Describe(object? value, bool isFSharp)
    {
        string type = SosTypes.Spell(SosTypes.Of(value), isFSharp, inFull: false);
        return value switch
        {
            DataFrame frame => $"{type} of {frame.Rows.Count} × {frame.Columns.Count}",
            Array array => $"{type} of {string.Join(" × ", Enumerable.Range(0, array.Rank).Select(array.GetLength))}",
            ICollection items => $"{type} of {items.Count}",
            _ => type,
        };
    }

    private static string Show(object? value, int depth)
    {
        if (value is DataFrame frame)
        {
            IEnumerable<DataFrameColumn> shown = frame.Columns.Take(ItemsShown);
            return string.Join('\n', shown.Select(column => $"{column.Name}: {Show(column, depth + 1)}"));
        }

        // A lazy sequence may never end, and a table of ours shows itself.
        if (value is not IEnumerable items || !SosTypes.IsFinite(value) || SosTypes.FindToDataFrame(value) is not null)
            return value is null ? "null" : Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
        if (depth > 2)
            return "[…]";
        string[] first = [.. items.Cast<object?>().Take(ItemsShown + 1).Select(item => Show(item, depth + 1))];
        return $"[{string.Join(", ", first.Take(ItemsShown))}{(first.Length > ItemsShown ? ", …" : "")}]";
    }

    private static string Shorten(string text) => text.Length > LongestPreview ? text[..LongestPreview] + "…" : text;

    private static Dictionary<string, string> Session()
    {
        var facts = new Dictionary<string, string>
        {
            ["Runtime"] = RuntimeInformation.FrameworkDescription,
            ["System"] = RuntimeInformation.OSDescription,
        };
        string[] known = ["Microsoft.DotNet.Interactive", "FSharp.Core", "Microsoft.Data.Analysis", "CorrAdjust"];
        foreach (Assembly assembly in AppDomain.CurrentDomain.GetAssemblies())
        {
            string? version = assembly
                .GetCustomAttribute<AssemblyInformationalVersionAttribute>()
                ?.InformationalVersion;
            if (assembly.GetName().Name is { } name && known.Contains(name))
                facts[name] = version?.Split('+')[0] ?? "unknown";
        }

        return facts;
    }
}
