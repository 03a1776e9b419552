using System.Runtime.InteropServices;
using Osp.Model;
using Osp.Search.Tasks;

namespace Osp.Search.LocalSearch;

/// <summary>Among the 64 rules of one word of a bit set, those that need a fact.</summary>
internal record struct Need(int Fact, int Word, ulong Rules);

/// <summary>Which rules need which facts, by word and by fact. Rules that follow each other share preconditions, so one entry serves many.</summary>
internal sealed class RuleUsers
{
    private readonly List<Need> _byWord = [];
    private readonly int[] _firstOfWord;
    private readonly Need[] _byFact;
    private readonly int[] _firstOfFact;

    public RuleUsers(WeightedRelaxation rules, int facts)
    {
        ReadOnlySpan<Rule> all = rules.Rules;
        (_firstOfWord, _firstOfFact) = (new int[((all.Length + 63) / 64) + 1], new int[facts + 2]);
        int[] endOfEntry = new int[facts];
        for (int rule = 0; rule < all.Length; rule++)
        {
            foreach (int fact in rules.Facts[all[rule].First..all[rule].FirstEffect])
            {
                if (endOfEntry[fact] <= _firstOfWord[rule / 64])
                {
                    _byWord.Add(new Need(fact, rule / 64, 0));
                    endOfEntry[fact] = _byWord.Count;
                    _firstOfFact[fact + 2]++;
                }

                CollectionsMarshal.AsSpan(_byWord)[endOfEntry[fact] - 1].Rules |= 1UL << rule;
            }

            _firstOfWord[(rule / 64) + 1] = _byWord.Count;
        }

        for (int fact = 2; fact < _firstOfFact.Length; fact++)
            _firstOfFact[fact] += _firstOfFact[fact - 1];
        _byFact = new Need[_byWord.Count];
        foreach (Need need in CollectionsMarshal.AsSpan(_byWord))
            _byFact[_firstOfFact[need.Fact + 1]++] = need;
    }

    public ReadOnlySpan<Need> InWord(int word) => CollectionsMarshal.AsSpan(_byWord)[_firstOfWord[word].._firstOfWord[word + 1]];

    public ReadOnlySpan<Need> Of(int fact) => _byFact.AsSpan(_firstOfFact[fact], _firstOfFact[fact + 1] - _firstOfFact[fact]);
}
