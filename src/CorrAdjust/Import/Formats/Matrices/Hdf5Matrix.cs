using PureHDF;
using PureHDF.Selections;

namespace CorrAdjustNet;

/// <summary>The dense or sparse matrix of an .h5ad file, read a piece at a time.</summary>
internal sealed class Hdf5Matrix(
    Hdf5Arrays arrays,
    IH5Object matrix,
    int samples,
    int features,
    CancellationToken cancellation
)
{
    private const int Piece = 1 << 20;

    /// <summary>How many values are stored.</summary>
    public long Entries =>
        matrix is IH5Group sparse ? (long)sparse.Dataset("data").Space.Dimensions[0] : (long)samples * features;

    public void Visit(EntryVisitor visit)
    {
        if (matrix is IH5Group sparse)
            VisitSparse(sparse, visit);
        else
            VisitDense((IH5Dataset)matrix, visit);
    }

    private void VisitDense(IH5Dataset dense, EntryVisitor visit)
    {
        if (!dense.Space.Dimensions.SequenceEqual([(ulong)samples, (ulong)features]))
            throw new InvalidDataException("the matrix does not have the shape of obs × var");

        // Whole chunks, so that none is decompressed twice.
        int chunkRows =
            dense.Layout.Class == H5DataLayoutClass.Chunked
                ? (int)Math.Clamp(dense.Layout.Chunks[0], 1, (ulong)samples)
                : 1;
        int rowsAtOnce = Math.Max(1, Piece / features / chunkRows) * chunkRows;
        for (int first = 0; first < samples; first += rowsAtOnce)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] values = arrays.Numbers(
                dense,
                new HyperslabSelection(
                    2,
                    [(ulong)first, 0],
                    [(ulong)Math.Min(rowsAtOnce, samples - first), (ulong)features]
                )
            );
            for (int n = 0; n < values.Length; n++)
            {
                if (values[n] != 0)
                    visit(first + n / features, n % features, values[n]);
            }
        }
    }

    private void VisitSparse(IH5Group sparse, EntryVisitor visit)
    {
        // Cell Ranger names no encoding, and lists each cell's entries in turn.
        string encoding = sparse.LinkExists("barcodes")
            ? "csr_matrix"
            : sparse.Attribute("encoding-type").Read<string>();
        bool isByRow = encoding == "csr_matrix";
        double[] starts = arrays.Numbers(sparse.Dataset("indptr"));
        long entries = Entries;
        bool spansValues =
            starts is [0, .., double last] && last == entries && starts.Length == 1 + (isByRow ? samples : features);
        bool ascends = starts.Zip(starts.Skip(1)).All(pair => pair.First <= pair.Second);
        if (encoding is not ("csr_matrix" or "csc_matrix") || !spansValues || !ascends)
            throw new InvalidDataException("the sparse matrix is inconsistent");

        int line = 0;
        for (long first = 0; first < entries; first += Piece)
        {
            cancellation.ThrowIfCancellationRequested();
            var piece = new HyperslabSelection((ulong)first, (ulong)Math.Min(Piece, entries - first));
            double[] indices = arrays.Numbers(sparse.Dataset("indices"), piece);
            double[] values = arrays.Numbers(sparse.Dataset("data"), piece);
            for (int n = 0; n < values.Length; n++)
            {
                while (first + n >= starts[line + 1])
                    line++;
                visit(isByRow ? line : (int)indices[n], isByRow ? (int)indices[n] : line, values[n]);
            }
        }
    }
}
