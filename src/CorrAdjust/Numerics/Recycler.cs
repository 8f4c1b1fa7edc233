using System.Collections.Concurrent;

namespace CorrAdjustNet;

/// <summary>
/// Lends arrays of one length, with stale content, and takes them all back at once. Large garbage would cost page
/// faults and memory.
/// </summary>
internal sealed class Recycler<T>(int length)
{
    private readonly ConcurrentStack<T[]> free = new();
    private readonly ConcurrentStack<T[]> lent = new();

    public T[] Borrow()
    {
        T[] array = free.TryPop(out T[]? used) ? used : new T[length];
        lent.Push(array);
        return array;
    }

    public T[] CopyOf(T[] source)
    {
        T[] copy = Borrow();
        source.CopyTo(copy, 0);
        return copy;
    }

    public void TakeBackAll()
    {
        while (lent.TryPop(out T[]? array))
            free.Push(array);
    }
}
