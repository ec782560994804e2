package match

var ProgressionMatcher = progressionMatcher
