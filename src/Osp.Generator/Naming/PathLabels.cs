namespace Osp.Generator.Naming;

/// <summary>Tells definitions of one name apart by their files.</summary>
internal static class PathLabels
{
    /// <summary>For each path, its file name without the extension, after as many of its folders as it takes to make all the labels differ.</summary>
    public static string[] Distinct(string[] paths)
    {
        string[][] parts = [.. paths.Select(Split)];
        for (int count = 1; ; count++)
        {
            string[] labels = [.. parts.Select(path => string.Join("-", path.Skip(path.Length - count)))];
            if (labels.Distinct().Count() == paths.Distinct().Count() || parts.All(path => path.Length <= count))
                return labels;
        }
    }

    private static string[] Split(string path)
    {
        string[] parts = path.Split('/', '\\');
        parts[^1] = parts[^1].LastIndexOf('.') is > 0 and int dot ? parts[^1].Remove(dot) : parts[^1];
        return parts;
    }
}
