// Opening a GIS file or archive with GDAL, by drivers that cannot refer to other files or addresses.
#pragma once

#include "mesh/local_gdal.h"

class GDALDataset;

namespace plasmofront::mesh {

/// One dataset, or for an archive one for each map in it. Never empty.
std::vector<std::shared_ptr<GDALDataset>> open_datasets(const Source& source, LocalGdal& gdal,
                                                        Messages& messages);

[[noreturn]] void refuse_vertex_count(const Source& source);

}  // namespace plasmofront::mesh
