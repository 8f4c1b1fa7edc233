using System.Globalization;
using System.Numerics;
using PureHDF;
using PureHDF.Selections;

namespace CorrAdjustNet;

/// <summary>The arrays of an .h5ad file as numbers or text, whatever their stored type, within the limits.</summary>
internal sealed class Hdf5Arrays(string path, long fileBytes)
{
    public string Path => path;

    /// <summary>Whether a column of obs or var is plain, categorical or masked, and holds text or usual numbers.</summary>
    public static bool IsReadable(IH5Object column) =>
        column switch
        {
            IH5Dataset { Space.Rank: 1, Type: var type } => type.Class
                is H5DataTypeClass.String
                    or H5DataTypeClass.VariableLength
                    or H5DataTypeClass.FixedPoint
                    or H5DataTypeClass.Enumerated
                || type is { Class: H5DataTypeClass.FloatingPoint, Size: 4 or 8 },
            IH5Group parts when parts.LinkExists("codes") => IsReadable(parts.Get("categories")),
            IH5Group parts => parts.LinkExists("mask") && parts.LinkExists("values") && IsReadable(parts.Get("values")),
            _ => false,
        };

    /// <summary>The rows of a column of obs or var, without reading it.</summary>
    public long Length(IH5Object column)
    {
        IH5Dataset array = column is IH5Group parts
            ? parts.Dataset(parts.LinkExists("codes") ? "codes" : "values")
            : (IH5Dataset)column;
        CheckSize(array, Limits.IdsPerAxis);
        return (long)array.Space.Dimensions[0];
    }

    public double[] Numbers(IH5Dataset array, Selection? piece = null)
    {
        CheckSize(array, piece is null ? Limits.Values : long.MaxValue);
        IH5DataType type = array.Type;
        bool isFloat = type.Class == H5DataTypeClass.FloatingPoint;
        bool isSigned = type.Class == H5DataTypeClass.FixedPoint && type.FixedPoint.IsSigned;
        if (!isFloat && type.Class is not (H5DataTypeClass.FixedPoint or H5DataTypeClass.Enumerated))
            throw new InvalidDataException($"{array.Name} does not hold numbers");
        return (isFloat, isSigned, type.Size) switch
        {
            (true, _, 8) => Read<double[]>(array, piece),
            (true, _, 4) => Widen<float>(array, piece),
            (false, true, 8) => Widen<long>(array, piece),
            (false, true, 4) => Widen<int>(array, piece),
            (false, true, 2) => Widen<short>(array, piece),
            (false, true, 1) => Widen<sbyte>(array, piece),
            (false, false, 8) => Widen<ulong>(array, piece),
            (false, false, 4) => Widen<uint>(array, piece),
            (false, false, 2) => Widen<ushort>(array, piece),
            (false, false, 1) => Widen<byte>(array, piece),
            _ => throw new CorrAdjustException(
                $"{path}: {Wording.Quote(array.Name)} holds numbers of {type.Size} bytes. "
                    + $"Save it as float32 or float64."
            ),
        };
    }

    /// <summary>A column of obs or var: plain, categorical, or with a mask of missing values.</summary>
    public string[] Texts(IH5Object column)
    {
        if (column is IH5Dataset array)
            return PlainTexts(array);
        var parts = (IH5Group)column;
        if (parts.LinkExists("codes"))
            return Decoded(parts.Dataset("codes"), parts.Get("categories"));
        return Masked(parts);
    }

    public string[] Decoded(IH5Dataset codes, IH5Object categories)
    {
        CheckSize(codes, Limits.IdsPerAxis);
        string[] levels = categories is IH5Dataset array ? PlainTexts(array) : Masked((IH5Group)categories);
        return Array.ConvertAll(Numbers(codes), code => code < 0 ? "" : levels[(int)code]);
    }

    private double[] Widen<T>(IH5Dataset array, Selection? piece)
        where T : unmanaged, INumber<T> => Array.ConvertAll(Read<T[]>(array, piece), double.CreateTruncating);

    private T Read<T>(IH5Dataset array, Selection? piece = null)
    {
        try
        {
            return array.Read<T>(fileSelection: piece);
        }
        catch (Exception error) when (error.Message.Contains("Could not find filter", StringComparison.Ordinal))
        {
            string compression = error.Message.Contains("lzf", StringComparison.Ordinal)
                ? "lzf"
                : $"a plug-in ({Wording.Printable(error.Message)})";
            throw new CorrAdjustException(
                $"{path} is compressed with {compression}, which cannot be read here. Save it with write_h5ad(compression=\"gzip\")."
            );
        }
    }

    private string[] Masked(IH5Group parts) =>
        [
            .. PlainTexts(parts.Dataset("values"))
                .Zip(Numbers(parts.Dataset("mask")), (text, isMissing) => isMissing != 0 ? "" : text),
        ];

    private string[] PlainTexts(IH5Dataset array)
    {
        CheckSize(array, Limits.IdsPerAxis);
        return array.Type.Class switch
        {
            H5DataTypeClass.String or H5DataTypeClass.VariableLength => Array.ConvertAll(Read<string?[]>(array), text =>
                text ?? ""
            ),
            H5DataTypeClass.Enumerated => Array.ConvertAll(Numbers(array), flag => flag != 0 ? "True" : "False"),
            _ => Array.ConvertAll(Numbers(array), number =>
                double.IsNaN(number) ? "" : number.ToString(CultureInfo.InvariantCulture)
            ),
        };
    }

    private void CheckSize(IH5Dataset array, long mostEntries)
    {
        double entries = array.Space.Dimensions.Aggregate(1.0, (product, length) => product * length);
        double bytes = entries * Math.Max(1, array.Type.Size);
        if (
            entries > mostEntries
            || bytes > Limits.DecompressedBytes
            || Limits.IsCompressionBomb(fileBytes, (long)bytes)
        )
        {
            throw new CorrAdjustException(
                $"{path}: {Wording.Quote(array.Name)} announces {entries:N0} entries, "
                    + $"beyond the limit for a file of this size. Keep fewer features or samples."
            );
        }
    }
}
