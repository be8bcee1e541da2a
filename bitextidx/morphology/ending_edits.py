"""A lemma as an edit of a form's ending. Thousands of words share each common edit."""

from __future__ import annotations

Edit = tuple[str, str]
"""The ending to take off the form, and the one to put on: ("ied", "y") for "carried"."""


def edit_between(form: str, lemma: str) -> Edit:
    if form.startswith(lemma):
        return form[len(lemma) :], ""
    shared = 0
    while shared < len(form) and form[shared] == lemma[shared]:
        shared += 1
    return form[shared:], lemma[shared:]


def edited(form: str, edit: Edit) -> str:
    return form.removesuffix(edit[0]) + edit[1]
