"""The statistical model: two hidden Markov models, trained by agreement with online EM."""
