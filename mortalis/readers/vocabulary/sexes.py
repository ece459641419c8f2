"""Labels for the sexes."""

from mortalis.readers.vocabulary.text import plain, vocabulary

_SEXES = vocabulary(
    {
        "female": "f|females|woman|women|w|mujer|mujeres|femenino|femenina|girls|niñas"
        "|dona|dones|d|femení",
        "male": "males|man|men|hombre|hombres|h|varón|varones|v|masculino|masculina|boys"
        "|home|homes|masculí",
        "total": "t|both|both sexes|all|persons|ambos|ambos sexos|ambdós|ambdós sexes"
        "|tots|todos|all sexes|both genders|ambos géneros",
    }
)


def sex_of(label: str) -> str | None:
    """None for `M` too, which only its column can settle."""
    return _SEXES.get(plain(label))
