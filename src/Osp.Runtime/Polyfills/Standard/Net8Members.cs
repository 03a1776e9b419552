using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace System;

/// <summary>Static members that came after .NET Standard 2.1.</summary>
internal static class Net8Members
{
    extension(MemoryMarshal)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static ref T GetArrayDataReference<T>(T[] array) => ref MemoryMarshal.GetReference(array.AsSpan());
    }

    extension(Array)
    {
        public static void Clear(Array array) => Array.Clear(array, 0, array.Length);
    }

    extension(GC)
    {
        public static T[] AllocateUninitializedArray<T>(int length) => new T[length];
    }

    extension(Stopwatch)
    {
        public static TimeSpan GetElapsedTime(long began) => Stopwatch.GetElapsedTime(began, Stopwatch.GetTimestamp());

        public static TimeSpan GetElapsedTime(long began, long ended) => new((long)((ended - began) * ((double)TimeSpan.TicksPerSecond / Stopwatch.Frequency)));
    }

    extension(OperatingSystem)
    {
        // Unity's web player does not call itself a browser, but Emscripten names the system.
        public static bool IsBrowser() => RuntimeInformation.IsOSPlatform(OSPlatform.Create("BROWSER")) || RuntimeInformation.OSDescription.Contains("Emscripten", StringComparison.OrdinalIgnoreCase);

        public static bool IsWasi() => RuntimeInformation.IsOSPlatform(OSPlatform.Create("WASI"));
    }

    extension(Math)
    {
        public static double Log2(double value) => Math.Log(value, 2);
    }

    extension(int)
    {
        public static int Log2(int value) => BitOperations.Log2((ulong)value);

        public static int TrailingZeroCount(int value) => BitOperations.TrailingZeroCount(value);
    }

    extension(uint)
    {
        public static uint TrailingZeroCount(uint value) => (uint)BitOperations.TrailingZeroCount(value);
    }

    extension(long)
    {
        public static long Log2(long value) => BitOperations.Log2((ulong)value);

        public static bool IsPow2(long value) => BitOperations.IsPow2(value);
    }

    extension(decimal value)
    {
        public byte Scale => (byte)(decimal.GetBits(value)[3] >> 16);
    }

    extension(Interlocked)
    {
        public static int Or(ref int location, int bits) => Update(ref location, -1, bits);

        public static int And(ref int location, int bits) => Update(ref location, bits, 0);
    }

    extension(ArgumentNullException)
    {
        public static void ThrowIfNull([NotNull] object? argument, [CallerArgumentExpression(nameof(argument))] string? paramName = null) =>
            _ = argument ?? throw new ArgumentNullException(paramName);
    }

    extension(ArgumentException)
    {
        public static void ThrowIfNullOrWhiteSpace([NotNull] string? argument, [CallerArgumentExpression(nameof(argument))] string? paramName = null)
        {
            ArgumentNullException.ThrowIfNull(argument, paramName);
            if (string.IsNullOrWhiteSpace(argument))
                throw new ArgumentException("The text is empty or all white space.", paramName);
        }
    }

    extension(ObjectDisposedException)
    {
        public static void ThrowIf(bool isDisposed, object instance)
        {
            if (isDisposed)
                throw new ObjectDisposedException(instance.GetType().FullName);
        }
    }

    extension(ArgumentOutOfRangeException)
    {
        public static void ThrowIfLessThan<T>(T value, T least, [CallerArgumentExpression(nameof(value))] string? paramName = null)
            where T : IComparable<T>
        {
            if (value.CompareTo(least) < 0)
                throw new ArgumentOutOfRangeException(paramName, value, $"{paramName} must be at least {least}.");
        }

        public static void ThrowIfNegative<T>(T value, [CallerArgumentExpression(nameof(value))] string? paramName = null)
            where T : struct, IComparable<T> => ArgumentOutOfRangeException.ThrowIfLessThan(value, default, paramName);

        public static void ThrowIfNegativeOrZero(long value, [CallerArgumentExpression(nameof(value))] string? paramName = null) =>
            ArgumentOutOfRangeException.ThrowIfLessThan(value, 1, paramName);

        public static void ThrowIfGreaterThan(long value, long most, [CallerArgumentExpression(nameof(value))] string? paramName = null)
        {
            if (value > most)
                throw new ArgumentOutOfRangeException(paramName, value, $"{paramName} must be at most {most}.");
        }
    }

    private static int Update(ref int location, int kept, int added)
    {
        int seen;
        do
            seen = Volatile.Read(ref location);
        while (Interlocked.CompareExchange(ref location, (seen & kept) | added, seen) != seen);
        return seen;
    }
}
