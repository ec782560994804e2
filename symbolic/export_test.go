package symbolic

var SearchTuples, SearchLayers = (*Space).searchTuples, (*Space).searchLayers
