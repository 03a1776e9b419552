namespace Osp.Search.MergeAndShrink;

internal static class ListDictionaries
{
    /// <summary>The key's list, which is added if the key is new.</summary>
    public static List<int> ListOf<TKey>(this Dictionary<TKey, List<int>> lists, TKey key)
        where TKey : notnull => lists.TryGetValue(key, out List<int>? list) ? list : lists[key] = [];
}
