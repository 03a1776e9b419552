namespace Osp.Search.Patterns;

internal static class Tuning
{
    public static double Get(string name, double value) => Environment.GetEnvironmentVariable("T_" + name) is { } text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : value;
    public static readonly double Join = Get("JOIN", 0.5);
    public static readonly double Own = Get("OWN", 0.4);
    public static readonly int Orders = (int)Get("ORDERS", 3);
    public static readonly bool Log = Get("LOG", 0) > 0;
    public static readonly double First = Get("FIRST", 200_000);
    public static readonly double Share = Get("SHARE", 0.25);
    public static readonly double Grow = Get("GROW", 8);
    public static readonly double Beam = Get("BEAM", 0.3);
    public static readonly double Low = Get("LOW", 0.5);
    public static readonly double Lead = Get("LEAD", 1.5);
    public static readonly double Trail = Get("TRAIL", 0.12);
    public static readonly int Score = (int)Get("SCORE", 0);
}
