namespace System.Diagnostics;

internal sealed class UnreachableException(string? message = null) : Exception(message);
