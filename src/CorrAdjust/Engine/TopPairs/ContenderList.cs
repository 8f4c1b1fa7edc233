using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>A growing list in recycled chunks, which neither copies nor leaves garbage.</summary>
internal sealed class ContenderList(ConcurrentStack<Contender[]> spare)
{
    public const int ChunkBytes = ChunkLength * Contender.Bytes;
    private const int ChunkLength = 1024;
    private readonly List<Contender[]> chunks = [];
    private long count;

    public IEnumerable<ArraySegment<Contender>> Segments =>
        chunks.Select((chunk, n) => new ArraySegment<Contender>(chunk, 0, UsedOf(n)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<Contender> items)
    {
        while (!items.IsEmpty)
        {
            int used = (int)(count % ChunkLength);
            int fits = Math.Min(items.Length, ChunkLength - used);
            if (used == 0)
                chunks.Add(spare.TryPop(out Contender[]? chunk) ? chunk : new Contender[ChunkLength]);
            items[..fits].CopyTo(chunks[^1].AsSpan(used));
            items = items[fits..];
            count += fits;
        }
    }

    public void Recycle() => chunks.ForEach(spare.Push);

    private int UsedOf(int chunk) => (int)Math.Min(ChunkLength, count - (long)chunk * ChunkLength);
}
