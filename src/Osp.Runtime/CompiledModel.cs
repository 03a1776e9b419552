using System.ComponentModel;
using Osp.Model;
using Osp.Model.Packing;

namespace Osp.Runtime;

/// <summary>Reads the static data in generated code. It is not for use by hand.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class CompiledModel
{
    /// <summary>The task that the generator wrote as data.</summary>
    public static OspTask Decode(ReadOnlySpan<byte> data) => TaskCodec.Read(new DataReader(data.ToArray()));
}
