// A forager that replans within a millisecond a frame while coins appear and gates swing.
// With --frames N it plays that many frames at full speed, draws nothing, and prints what happened.
using GameLoop;

const int FramesPerTurn = 6;

int frames = int.MaxValue;
bool isHeadless = args.Length > 0;
if (isHeadless && !(args is ["--frames", var count] && int.TryParse(count, out frames) && frames > 0))
{
    Console.Error.WriteLine("Usage: GameLoop [--frames N]");
    return 2;
}

var world = new World(seed: 1);
using var brain = new Brain();
brain.Observe(world);
long allocatedWhenWarm = 0;
for (int frame = 0; frame < frames; frame++)
{
    if (frame == frames / 2)
        allocatedWhenWarm = GC.GetAllocatedBytesForCurrentThread();
    if (frame % FramesPerTurn == 0)
    {
        brain.Act(world);
        if (world.Stir())
            brain.Observe(world);
    }

    brain.Think();
    if (!isHeadless)
    {
        Console.Write(Screen.Draw(world, brain));
        Thread.Sleep(30);
    }
}

long allocated = GC.GetAllocatedBytesForCurrentThread() - allocatedWhenWarm;
Console.WriteLine($"{frames} frames, {brain.Replans} replans, score {world.Score}, {allocated} bytes allocated in the second half");
return 0;
