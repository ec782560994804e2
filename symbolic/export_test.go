package symbolic

var SearchTuples, SearchLayers = (*Space).searchTuples, (*Space).searchLayers

var SequencesByGenerators, SequencesByRank = (*DFA).sequencesByGenerators, (*DFA).sequencesByRank
