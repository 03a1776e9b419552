using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace System;

/// <summary>Members that came after .NET 8.</summary>
internal static class Net9Members
{
    extension(double)
    {
        public static double MinNative(double left, double right) => left < right ? left : right;

        /// <summary>Only for <see cref="long"/>, which is all that the search asks for.</summary>
        public static long ConvertToIntegerNative<TInteger>(double value) => (long)value;
    }

    extension(Vector256)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector256<ushort> AddSaturate(Vector256<ushort> left, Vector256<ushort> right) => left + Vector256.Min(right, ~left);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector256<ushort> SubtractSaturate(Vector256<ushort> left, Vector256<ushort> right) => left - Vector256.Min(left, right);

        public static Vector256<float> MinNative(Vector256<float> left, Vector256<float> right) => Vector256.Min(left, right);

        public static Vector256<int> ConvertToInt32Native(Vector256<float> vector) => Vector256.ConvertToInt32(vector);
    }

    public static IEnumerable<(int Index, T Item)> Index<T>(this IEnumerable<T> items) => items.Select((item, index) => (index, item));
}
