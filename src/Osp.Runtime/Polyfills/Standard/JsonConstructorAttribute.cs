namespace System.Text.Json.Serialization;

/// <summary>Has no effect: .NET Standard does not include System.Text.Json.</summary>
[AttributeUsage(AttributeTargets.Constructor)]
internal sealed class JsonConstructorAttribute : Attribute;
