"""Opens results for h5py and xarray."""

import atexit
import io
import os
import weakref
from os import PathLike
from typing import TYPE_CHECKING, Any

import h5py

if TYPE_CHECKING:
    import h5netcdf
    import xarray as xr


class _PrivateFile(io.RawIOBase):
    """A file that HDF5 neither locks, nor takes for one that it has open already.

    Given a path, it would refuse a second opening with other locking, and would share its caches
    with the first, so that a resumed sweep would still read as unfinished.
    """

    def __init__(self, path: str | PathLike[str]) -> None:
        self._descriptor = os.open(path, os.O_RDONLY)
        self._position = 0

    def close(self) -> None:
        if not self.closed and hasattr(self, "_descriptor"):
            os.close(self._descriptor)
        super().close()

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        starts = (0, self._position, os.fstat(self._descriptor).st_size if whence else 0)
        self._position = starts[whence] + offset
        return self._position

    def readinto(self, buffer: Any) -> int:
        # h5py takes a short read for the end of the file, and Linux reads 2 GB at most.
        view = memoryview(buffer).cast("B")
        done = 0
        while count := os.preadv(self._descriptor, [view[done:]], self._position + done):
            done += count
        self._position += done
        return done


_opened: weakref.WeakValueDictionary[int, Any] = weakref.WeakValueDictionary()


@atexit.register
def _close_all() -> None:
    """HDF5 would close them only once Python is gone, and crash."""
    for file in list(_opened.values()):
        file.close()


def _remembered(file: Any) -> Any:
    _opened[id(file)] = file
    return file


def open_hdf5(path: str | PathLike[str]) -> h5py.File:
    return _remembered(h5py.File(_PrivateFile(path)))


def _open_netcdf(path: str, mode: str = "r") -> "h5netcdf.File":
    import h5netcdf

    file = h5netcdf.File(_PrivateFile(path), mode, decode_vlen_strings=True)
    # A large unfinished result shows the points of another file, which HDF5 finds only by a path.
    if "data_file" in file.attrs:
        file.close()
        file = h5netcdf.File(path, mode, decode_vlen_strings=True, locking=False)
    return _remembered(file)


def open_dataset(path: str | PathLike[str]) -> "xr.Dataset":
    """Unread. As with a path, it can be pickled, and opens again if it is read after closing."""
    # Imported late because it is slow, and an export needs only h5py.
    import xarray as xr
    from xarray.backends import CachingFileManager, H5NetCDFStore

    source = os.path.abspath(path)
    store = H5NetCDFStore(CachingFileManager(_open_netcdf, source, mode="r"), mode="r")
    data = xr.open_dataset(store, cache=False)
    data.encoding["source"] = source
    return data
