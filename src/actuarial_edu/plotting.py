"""The look of the book's figures."""

__all__ = ["COLOURS", "use_style"]

#: Line colours that colour-blind readers can tell apart (Okabe and Ito), ``"C0"`` to ``"C6"`` in a plot.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#555555")


def use_style() -> None:
    """Make Matplotlib draw as the book does."""
    import matplotlib
    from cycler import cycler

    matplotlib.rcParams.update(
        {
            "figure.figsize": (6.4, 3.6),
            "figure.dpi": 130,
            "figure.facecolor": "white",
            "figure.constrained_layout.use": True,
            "axes.prop_cycle": cycler(color=COLOURS),
            "axes.spines.top": False,
            "axes.spines.right": False,
            "axes.grid": True,
            "axes.axisbelow": True,
            "axes.titlesize": "medium",
            "grid.alpha": 0.25,
            "font.size": 10.5,
            "legend.frameon": False,
            "lines.linewidth": 2,
        }
    )
