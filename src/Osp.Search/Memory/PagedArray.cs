using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Osp.Search.Memory;

/// <summary>Records of one size in pages, so that growth neither copies much nor needs twice the memory.</summary>
/// <param name="account">Where the memory comes from.</param>
/// <param name="pageBytes">By default large enough that the partly used huge page at a page's end wastes little.</param>
internal sealed unsafe class PagedArray(MemoryAccount account, int pageBytes = 8 << 20)
{
    /// <summary>Room to read a whole word at the last byte of the last record.</summary>
    private const int Slack = sizeof(ulong);

    private const int FirstRecords = 256;
    private const int MostCopied = 256 << 10;

    private NativeArray<nint> _pages = new(account);
    private int _pageCount;
    private int _firstPage;
    private int _shift;
    private long _capacity;
    private long _limit;

    public int Stride { get; private set; }

    /// <summary>A copy for hot loops, valid until the next <see cref="Reserve"/>.</summary>
    public View Records
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new((byte**)_pages.Pointer, _shift, Stride, _capacity);
    }

    /// <summary>Sets the record size. The pages are kept if they still suit it and the limit.</summary>
    public void Reset(int stride)
    {
        if (stride == Stride && account.Limit == _limit && _firstPage == 0)
            return;
        Free();
        (Stride, _limit) = (stride, account.Limit);
        _shift = BitOperations.Log2((uint)Math.Max(FirstRecords, Math.Min(pageBytes, _limit / 16) / stride));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reserve(long count)
    {
        while (count > _capacity)
            Grow();
    }

    /// <summary>Frees the pages that hold only records before an index, which must not be read again.</summary>
    public void FreeBefore(uint index)
    {
        while (_firstPage < index >> _shift)
            account.Free((void*)_pages[_firstPage++]);
    }

    public void Free()
    {
        while (_pageCount > _firstPage)
            account.Free((void*)_pages[--_pageCount]);
        _pages.Free();
        (_pageCount, _firstPage, _capacity) = (0, 0, 0);
    }

    private void Grow()
    {
        if (_capacity >= uint.MaxValue - (1L << _shift))
            throw new MemoryLimitException();
        _pages.Reserve(_pageCount + 1);
        long full = 1L << _shift;
        if (_capacity >= full)
        {
            _pages[_pageCount] = (nint)account.Allocate((full * Stride) + Slack);
            _pageCount++;
            _capacity += full;
            return;
        }

        // The first page alone starts small and moves, so that a small planner stays small.
        long records = _capacity * 8 * Stride > MostCopied ? full : Math.Min(full, Math.Max(FirstRecords, _capacity * 8));
        void* page = account.Allocate((records * Stride) + Slack);
        if (_pageCount > 0)
        {
            Buffer.MemoryCopy((void*)_pages[0], page, records * Stride, _capacity * Stride);
            account.Free((void*)_pages[0]);
        }

        (_pages[0], _pageCount, _capacity) = ((nint)page, 1, records);
    }

    internal readonly struct View(byte** pages, int shift, int stride, long capacity)
    {
        public byte* this[uint index]
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get
            {
                Debug.Assert(index < capacity, "The index is outside the pages.");
                return pages[index >> shift] + ((index & ((1u << shift) - 1)) * (nuint)(uint)stride);
            }
        }
    }
}
