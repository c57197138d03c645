[% {{level_word}} %]
