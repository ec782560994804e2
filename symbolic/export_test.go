package symbolic

var SearchTuples, SearchLayers = (*Space).searchTuples, (*Space).searchLayers

var ProgressionMatcher = (*Space).progressionMatcher
