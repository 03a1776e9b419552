global using System.Runtime.Intrinsics;

// Sixteen cost partitions side by side; see Prices. Sums saturate, which errs on the admissible side.
global using Lanes = System.Runtime.Intrinsics.Vector256<ushort>;
