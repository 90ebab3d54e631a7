import itertools

from matplotlib.text import Text


def assert_legible(ax):
    """No two labels overlap, and none leaves the figure."""
    figure = ax.figure
    figure.canvas.draw()
    texts = [*ax.texts, ax.xaxis.label, ax.yaxis.label]
    texts += ax.get_legend().texts if ax.get_legend() else []
    texts += [text for inset in ax.child_axes for text in inset.texts]
    boxes = [(text.get_text(), Text.get_window_extent(text)) for text in texts if text.get_text()]
    for name, box in boxes:
        assert all(figure.bbox.contains(*corner) for corner in box.corners()), name
    for (first, a), (second, b) in itertools.combinations(boxes, 2):
        assert not a.overlaps(b), (first, second)
