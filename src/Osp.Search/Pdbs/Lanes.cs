global using System.Runtime.Intrinsics;

// Sixteen cost partitions side by side; see LagrangianPrices. Sums saturate, which errs on the admissible side.
// Pass vectors with `in`, and keep them out of generic collections: a method that passes one by value cannot be precompiled.
global using Lanes = System.Runtime.Intrinsics.Vector256<ushort>;
