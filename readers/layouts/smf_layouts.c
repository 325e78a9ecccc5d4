#include "readers/layouts/smf_layouts.h"

DEFINE_LAYOUT(smf74_header, "header", SMF74_HEADER);
DEFINE_LAYOUT(smf74_product, "product", SMF74_PRODUCT);
DEFINE_LAYOUT(smf74_reassembly, "reassembly", SMF74_REASSEMBLY);
DEFINE_LAYOUT(smf74_function, "functions", SMF74_FUNCTION);
DEFINE_LAYOUT(smf74_data_format, "type_data", SMF74_DATA_FORMAT);
DEFINE_LAYOUT(smf74_dma_data, "type_data", SMF74_DMA_DATA);
DEFINE_LAYOUT(smf74_ethernet_data, "type_data", SMF74_ETHERNET_DATA);
DEFINE_LAYOUT(smf74_work_data, "type_data", SMF74_WORK_DATA);
DEFINE_LAYOUT(smf74_ism_data, "type_data", SMF74_ISM_DATA);
DEFINE_LAYOUT(smf74_synchronous_data, "type_data", SMF74_SYNCHRONOUS_DATA);
DEFINE_LAYOUT(smf74_accelerator, "accelerators", SMF74_ACCELERATOR);
DEFINE_LAYOUT(smf74_compression, "compression", SMF74_COMPRESSION);
DEFINE_LAYOUT(smf74_link, "links", SMF74_LINK);
DEFINE_LAYOUT(smf74_bucket, "response_times", SMF74_BUCKET);
DEFINE_LAYOUT(smf70_header, "header", SMF70_HEADER);
DEFINE_LAYOUT(smf70_product, "product", SMF70_PRODUCT);
DEFINE_LAYOUT(smf70_control, "cpu_control", SMF70_CONTROL);
DEFINE_LAYOUT(smf70_partition, "partitions", SMF70_PARTITION);

DEFINE_LAYOUT(smf7_record, "header", SMF7_RECORD);
