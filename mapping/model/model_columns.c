/* The one declaration of each column of `convert`. New columns go last. */
#include "mapping/model/model.h"

#define BOUND(name, type, unit, description, source, ...)                            \
    {                                                                                \
        name, TYPE_##type, UNIT_##unit, description, source, &(const struct binding) \
        {                                                                            \
            __VA_ARGS__                                                              \
        }                                                                            \
    }
#define MEMBER(name) \
    .offset = offsetof(struct description, name), .size = sizeof blank_description.name

#define TEXT(name, ...) BOUND(#name, TEXT, NONE, __VA_ARGS__, BOUND_TO_TEXT, MEMBER(name))
#define NAME(name, list, ...) \
    BOUND(#name, TEXT, NONE, __VA_ARGS__, BOUND_TO_NAME, MEMBER(name), .names = (list))
#define CODE(name, unit, ...) BOUND(#name, INTEGER, unit, __VA_ARGS__, BOUND_TO_CODE, MEMBER(name))
#define ID(name, width, ...) \
    BOUND(#name, IDENTIFIER, NONE, __VA_ARGS__, BOUND_TO_CODE, MEMBER(name), .digits = (width))
#define STORED(name, type, which, how, unit, ...)                                \
    BOUND(name, type, unit, __VA_ARGS__, BOUND_TO_COUNT, .count = COUNT_##which, \
          .summing = SUMMING_##how)
#define SUM(name, which, ...) STORED(name, COUNT, which, ADD, __VA_ARGS__)
#define LEVEL(name, which, ...) STORED(name, COUNT, which, LATEST, __VA_ARGS__)
#define LINK(name, which, ...) STORED(name, COUNT, which, MACHINE_WIDE, __VA_ARGS__)
#define FLAGS(name, which, width, ...)                                                 \
    BOUND(name, IDENTIFIER, NONE, __VA_ARGS__, BOUND_TO_COUNT, .count = COUNT_##which, \
          .summing = SUMMING_LATEST, .digits = (width))
#define RATE(name, which, factor, unit, ...) \
    BOUND(name, REAL, unit, __VA_ARGS__, BOUND_TO_RATE, .count = COUNT_##which, .scale = (factor))
#define PER_SECOND(name, which, ...) RATE(name, which, 1, PER_SECOND, __VA_ARGS__)
#define MB_PER_SECOND(name, which, ...) RATE(name, which, 1e-6, MEGABYTES_PER_SECOND, __VA_ARGS__)
#define RATIO(name, above, below, factor, unit, ...)                             \
    BOUND(name, REAL, unit, __VA_ARGS__, BOUND_TO_RATIO, .count = COUNT_##above, \
          .divisor = COUNT_##below, .scale = (factor))
/* `needed` is a count without which the figure is null. */
#define FIGURE(name, function, needed, unit, ...)                                  \
    BOUND(name, REAL, unit, __VA_ARGS__, BOUND_TO_FIGURE, .count = COUNT_##needed, \
          .figure = (function))
#define HISTOGRAM(name, direction, ...) \
    BOUND(name, TEXT, NONE, __VA_ARGS__, BOUND_TO_HISTOGRAM, .offset = (direction))

const struct column model_columns[] = {
    NAME(platform, platform_names, "zos, zvm or linux", NULL),
    TEXT(machine, "Machine type and sequence code, or the name that --systems gives",
         "z/OS: SMF70MOD, SMF70CSC; z/VM: SYSMTYPE, SYSMSEQC"),
    TEXT(system, "System name",
         "z/OS: SMF74SNM, else SMF74SID; z/VM: SYSTMID; Linux: the host name"),
    TEXT(lpar, "Partition name", "z/OS: SMF70LPM; z/VM: LPARNAME"),
    TEXT(sysplex, "Sysplex name", "z/OS: SMF74XNM"),
    TEXT(smf_id, "SMF system ID", "z/OS: SMF74SID"),
    BOUND("start", INSTANT, NONE, "Start of the interval, in UTC",
          "z/OS: SMF74DAT, SMF74IST, SMF74LGO; z/VM: MRHDRTOD", .kind = BOUND_TO_START),
    BOUND("end", INSTANT, NONE, "End of the interval, in UTC", "z/OS: SMF74INT; z/VM: MRHDRTOD",
          .kind = BOUND_TO_END),
    CODE(utc_offset_minutes, MINUTES, "The system's local time less UTC",
         "z/OS: SMF74LGO; z/VM: SYSZONE"),
    BOUND("seconds", REAL, SECONDS, "Time measured, which every rate divides by",
          "z/OS: R749ALLT; z/VM: FMBTOD", .kind = BOUND_TO_SECONDS),
    ID(pfid, 8, "PCIe function ID", "z/OS: R749PFID; z/VM: RPCIPFID"),
    ID(virtual_pfid, 8, "The function ID that the guest sees", "z/VM: VPCIPFID"),
    ID(pchid, 4, "Physical channel ID; virtual for ISM", "z/OS: R749PCID; z/VM: PCHID"),
    CODE(port, NONE, "Port of the adapter", "z/OS: R749PORT; z/VM: RPCIPORT"),
    NAME(type, function_type_names, "roce, network_express, ism, zedc, zhyperlink, nvme or other",
         "type_code, else device_id, else data_format"),
    ID(type_code, 2, "PCI function type", "z/OS: R749PFT; z/VM: RPCIPFT"),
    ID(device_id, 8, "PCI vendor and device ID", "z/OS: R749DEVT; z/VM: RPCIVDID, RPCIDVID"),
    TEXT(device_name, "Device name", "z/OS: R749DEVN"),
    TEXT(owner, "Owning job or guest; for Linux under a hypervisor, its own name as a guest",
         "z/OS: R749JOBN; z/VM: VMDUSER"),
    TEXT(pnet_id, "Physical network ID", "z/OS: R749NET1, R749NET2; z/VM: NETID1 to NETID4"),
    NAME(status, function_status_names,
         "active, error, deallocate_pending, deallocated, reallocated, blocked, or unmeasured if "
         "the measurement block stood still without an error; in inventory also offline",
         "z/OS: R749PFFL, R749PFF1; z/VM: RPCICFLG"),
    SUM("loads", LOADS, ITEMS, "PCI load operations", "z/OS: R749LOOP; z/VM: FMBLGCNT"),
    SUM("stores", STORES, ITEMS, "PCI store operations", "z/OS: R749STOP; z/VM: FMBSGCNT"),
    SUM("store_blocks", STORE_BLOCKS, ITEMS, "PCI store block operations",
        "z/OS: R749SBOP; z/VM: FMBSBCNT"),
    SUM("refreshes", REFRESHES, ITEMS, "Refreshes of address translations",
        "z/OS: R749RFOP; z/VM: FMBRPCNT"),
    CODE(data_format, NONE, "Format of the measurement block; 128 for NVMe",
         "z/OS: R749DFMT; z/VM: FMBFMT"),
    SUM("dma_read_bytes", DMA_READ_BYTES, BYTES, "Bytes that the adapter read from memory",
        "z/OS: R749DMAR, else 256 × R749FDRD"),
    SUM("dma_write_bytes", DMA_WRITE_BYTES, BYTES, "Bytes that the adapter wrote to memory",
        "z/OS: R749DMAW, else 256 × R749FDWR"),
    SUM("bytes_in", BYTES_IN, BYTES, "Bytes into host memory",
        "z/OS: R749DBYR, R749SRBF, else dma_write_bytes; z/VM: FMBRBCNT, 512,000 × LSHDURD"),
    SUM("bytes_out", BYTES_OUT, BYTES, "Bytes out of host memory",
        "z/OS: R749DBYT, R749DBYX, R749SWBF, else dma_read_bytes; z/VM: FMBTBCNT, FMBTRCNT, "
        "512,000 × LSHDUWR"),
    SUM("packets_in", PACKETS_IN, ITEMS, "Packets received", "z/OS: R749DPKR; z/VM: FMBRPKNT"),
    SUM("packets_out", PACKETS_OUT, ITEMS, "Packets sent", "z/OS: R749DPKT; z/VM: FMBTPCNT"),
    SUM("work_units", WORK_UNITS, ITEMS, "Work units done", "z/OS: R749DWUP; z/VM: FMBCWUCT"),
    LEVEL("work_units_max_per_s", WORK_UNITS_MAX, PER_SECOND,
          "Most work units possible in a second", "z/OS: R749DWUM; z/VM: FMBMWUCT"),
    SUM("requests", REQUESTS, ITEMS, "Successful requests, or NVMe commands",
        "z/OS: R749FRQC, R749SSRF; z/VM: LSHHRDCM + LSHHWRCM"),
    PER_SECOND("loads_per_s", LOADS, "Loads per second", "loads / seconds"),
    PER_SECOND("stores_per_s", STORES, "Stores per second", "stores / seconds"),
    PER_SECOND("store_blocks_per_s", STORE_BLOCKS, "Store blocks per second",
               "store_blocks / seconds"),
    PER_SECOND("refreshes_per_s", REFRESHES, "Refreshes per second", "refreshes / seconds"),
    MB_PER_SECOND("mb_in_per_s", BYTES_IN, "Throughput into memory", "bytes_in / seconds"),
    MB_PER_SECOND("mb_out_per_s", BYTES_OUT, "Throughput out of memory", "bytes_out / seconds"),
    PER_SECOND("packets_in_per_s", PACKETS_IN, "Packets received per second",
               "packets_in / seconds"),
    PER_SECOND("packets_out_per_s", PACKETS_OUT, "Packets sent per second",
               "packets_out / seconds"),
    PER_SECOND("work_units_per_s", WORK_UNITS, "Work units per second", "work_units / seconds"),
    PER_SECOND("requests_per_s", REQUESTS, "Requests per second", "requests / seconds"),
    FIGURE("utilization_pct", figure_utilization, WORK_UNITS, PERCENT,
           "Work units against their maximum", "work_units_per_s / work_units_max_per_s"),
    RATE("busy_pct", BUSY_US, 1e-4, PERCENT, "Time busy for this function", "busy_us / seconds"),
    RATIO("exec_us_mean", EXEC_US, ACCELERATOR_REQUESTS, 1, MICROSECONDS, "Mean execution time",
          "exec_us / accelerator_requests"),
    FIGURE("exec_us_sd", figure_exec_deviation, EXEC_SQUARES, MICROSECONDS,
           "Sample standard deviation of execution time",
           "accelerator_requests, exec_us, exec_us_squares"),
    RATIO("queue_us_mean", QUEUE_US, ACCELERATOR_REQUESTS, 1, MICROSECONDS, "Mean queue time",
          "queue_us / accelerator_requests"),
    FIGURE("queue_us_sd", figure_queue_deviation, QUEUE_SQUARES, MICROSECONDS,
           "Sample standard deviation of queue time",
           "accelerator_requests, queue_us, queue_us_squares"),
    RATIO("request_kb", ACCELERATOR_BYTES, ACCELERATOR_REQUESTS, 1e-3, KILOBYTES,
          "Mean size of an accelerator request", "accelerator_bytes / accelerator_requests"),
    RATIO("compress_ratio", COMPRESS_INPUT, COMPRESS_OUTPUT, 1, NONE, "Compression ratio",
          "compress_input_bytes / compress_output_bytes"),
    MB_PER_SECOND("compress_mb_per_s", COMPRESS_INPUT, "Compression throughput",
                  "compress_input_bytes / seconds"),
    PER_SECOND("compress_per_s", COMPRESS_REQUESTS, "Compressions per second",
               "compress_requests / seconds"),
    RATIO("decompress_ratio", DECOMPRESS_INPUT, DECOMPRESS_OUTPUT, 1, NONE,
          "Decompression ratio, normally below 1",
          "decompress_input_bytes / decompress_output_bytes"),
    MB_PER_SECOND("decompress_mb_per_s", DECOMPRESS_INPUT, "Decompression throughput",
                  "decompress_input_bytes / seconds"),
    PER_SECOND("decompress_per_s", DECOMPRESS_REQUESTS, "Decompressions per second",
               "decompress_requests / seconds"),
    FIGURE("buffer_pool_pct", figure_pool_use, POOL_USED, PERCENT,
           "Use of the compression buffer pool",
           "buffer_pool_used_mb / (buffer_pool_mb × compression and decompression requests)"),
    FIGURE("success_pct", figure_success, SYNC_REQUESTS, PERCENT,
           "zHyperLink requests that were not rejected",
           "sync_requests / (sync_requests + local_rejects + remote_rejects)"),
    RATE("link_busy_pct", LINK_BUSY_US, 1e-4, PERCENT,
         "Time the link was busy, for the whole machine", "link_busy_us / seconds"),
    PER_SECOND("link_requests_per_s", LINK_REQUESTS,
               "Requests on the link per second, for the whole machine", "link_requests / seconds"),
    MB_PER_SECOND("link_mb_in_per_s", LINK_BYTES_IN,
                  "Read throughput of the link, for the whole machine", "link_bytes_in / seconds"),
    MB_PER_SECOND("link_mb_out_per_s", LINK_BYTES_OUT,
                  "Write throughput of the link, for the whole machine",
                  "link_bytes_out / seconds"),
    LEVEL("pinned_pages", PINNED_PAGES, ITEMS, "Host pages pinned at the end", "z/VM: RPCIHPIN"),
    LEVEL("shadow_tables", SHADOW_TABLES, ITEMS, "Shadow tables in use at the end",
          "z/VM: RPCIPCNT"),
    SUM("rdma_map_requests", RDMA_MAP_REQUESTS, ITEMS, "The guest's RDMA mapping requests",
        "z/VM: VPCIRPCN"),
    STORED("temperature_c", INTEGER, CELSIUS, LATEST, CELSIUS, "Drive temperature at the end",
           "z/VM: LSHCTEMP - 273"),
    LEVEL("spare_pct", SPARE_PERCENT, PERCENT, "Spare capacity left in the drive",
          "z/VM: LSHASPAR"),
    LEVEL("life_used_pct", LIFE_USED_PERCENT, PERCENT, "The drive's estimate of its life used",
          "z/VM: LSHPCTUS"),
    LEVEL("media_errors", MEDIA_ERRORS, ITEMS, "The drive's running total of unrecovered errors",
          "z/VM: LSHMDIER"),
    FLAGS("critical_warning", CRITICAL_WARNING, 2,
          "The drive's warning bits; anything but 0x00 is a warning", "z/VM: LSHCRITW"),
    FLAGS("asid", ASID, 4, "Owning address space", "z/OS: R749ASID"),
    SUM("error_ms", ERROR_MS, MILLISECONDS, "Time without valid data", "z/OS: R749ERRT"),
    SUM("busy_us", BUSY_US, MICROSECONDS, "Time busy", "z/OS: R749FTET, R749STPF; z/VM: LSHBUSTM"),
    SUM("accelerator_requests", ACCELERATOR_REQUESTS, ITEMS, "Successful accelerator requests",
        "z/OS: R749FRQC"),
    SUM("accelerator_bytes", ACCELERATOR_BYTES, BYTES, "Bytes that they moved",
        "z/OS: 256 × (R749FDRD + R749FDWR)"),
    SUM("failed_requests", FAILED_REQUESTS, ITEMS, "Failed accelerator requests", "z/OS: R749FRQE"),
    SUM("queue_full", QUEUE_FULL, ITEMS, "Submissions that met a full queue", "z/OS: R749FQFL"),
    SUM("exec_us", EXEC_US, MICROSECONDS, "Sum of execution times", "z/OS: R749FTET"),
    STORED("exec_us_squares", WIDE_COUNT, EXEC_SQUARES, ADD, NONE, "Sum of their squares",
           "z/OS: R749FSQE"),
    SUM("queue_us", QUEUE_US, MICROSECONDS, "Sum of queue times", "z/OS: R749FTQT"),
    STORED("queue_us_squares", WIDE_COUNT, QUEUE_SQUARES, ADD, NONE, "Sum of their squares",
           "z/OS: R749FSQQ"),
    SUM("compress_requests", COMPRESS_REQUESTS, ITEMS, "Compression requests", "z/OS: R7491DCT"),
    SUM("compress_input_bytes", COMPRESS_INPUT, BYTES, "Bytes before compression",
        "z/OS: R7491DIB"),
    SUM("compress_output_bytes", COMPRESS_OUTPUT, BYTES, "Bytes after compression",
        "z/OS: R7491DOB"),
    SUM("decompress_requests", DECOMPRESS_REQUESTS, ITEMS, "Decompression requests",
        "z/OS: R7491ICT"),
    SUM("decompress_input_bytes", DECOMPRESS_INPUT, BYTES, "Bytes before decompression",
        "z/OS: R7491IIB"),
    SUM("decompress_output_bytes", DECOMPRESS_OUTPUT, BYTES, "Bytes after decompression",
        "z/OS: R7491IOB"),
    LEVEL("buffer_pool_mb", POOL_SIZE, MEGABYTES, "Size of the compression buffer pool",
          "z/OS: R7491BPS"),
    SUM("buffer_pool_used_mb", POOL_USED, MEGABYTES, "Buffers in use, summed over requests",
        "z/OS: R7491BPC"),
    SUM("sync_requests", SYNC_REQUESTS, ITEMS, "Successful zHyperLink requests", "z/OS: R749SSRF"),
    SUM("local_rejects", LOCAL_REJECTS, ITEMS, "Requests that the processor rejected",
        "z/OS: R749SLRF"),
    SUM("remote_rejects", REMOTE_REJECTS, ITEMS, "Requests that the storage controller rejected",
        "z/OS: R749SRRF"),
    LINK("link_bytes_in", LINK_BYTES_IN, BYTES, "Bytes read on the link by the whole machine",
         "z/OS: R749SRBC"),
    LINK("link_bytes_out", LINK_BYTES_OUT, BYTES, "Bytes written on the link by the whole machine",
         "z/OS: R749SWBC"),
    LINK("link_requests", LINK_REQUESTS, ITEMS,
         "Successful requests on the link by the whole machine", "z/OS: R749SSRC"),
    LINK("link_local_rejects", LINK_LOCAL_REJECTS, ITEMS,
         "Local rejects on the link for the whole machine", "z/OS: R749SLRC"),
    LINK("link_remote_rejects", LINK_REMOTE_REJECTS, ITEMS,
         "Remote rejects on the link for the whole machine", "z/OS: R749SRRC"),
    LINK("link_busy_us", LINK_BUSY_US, MICROSECONDS, "Time the link was busy for the whole machine",
         "z/OS: R749STPC"),
    TEXT(controller, "Type, model and serial number of the storage controller",
         "z/OS: R749SNDT, R749SNDM, R749SNDS"),
    HISTOGRAM("read_response_us", DIRECTION_READ,
              "zHyperLink reads by response time, as in <20:825 <30:175 >=30:2",
              "z/OS: R749RTRV, R749RTSC"),
    HISTOGRAM("write_response_us", DIRECTION_WRITE, "The same for writes",
              "z/OS: R749RTRV, R749RTSC"),
    BOUND("schema_version", INTEGER, NONE, "Version of these columns' meaning", NULL,
          .kind = BOUND_TO_VERSION),
    CODE(link_mbps, MEGABITS_PER_SECOND, "Speed of the link, while it is up", "Linux: speed"),
    NAME(hypervisor, hypervisor_names, "zvm or kvm, for a Linux system that is a guest",
         "Linux: /proc/sysinfo"),

    NAME(error_seen, yes_names,
         "yes if there was an error in the interval that status does not show",
         "z/OS: R749PFFL; z/VM: RPCICFLG, D6R41"),
    STORED("pinned_pages_peak", COUNT, PINNED_PAGES_PEAK, HIGHEST, ITEMS,
           "The most pages that were pinned at any sample", "z/VM: RPCIHPIN"),
    STORED("temperature_peak_c", INTEGER, CELSIUS_PEAK, HIGHEST, CELSIUS,
           "The drive's highest temperature at any sample", "z/VM: LSHCTEMP - 273"),
    SUM("too_hot_minutes", TOO_HOT_MINUTES, MINUTES,
        "Time at or above the drive's critical temperature", "z/VM: LSHCCTTM"),
    /* A CSV line that is cut in its last cell looks whole, so that cell must hold no figure. */
    BOUND("user", TEXT, NONE, "The z/OS system, SYSTEM:GUEST on z/VM, or the Linux host",
          "system, owner", .kind = BOUND_TO_USER),
};

const size_t model_column_count = LENGTH_OF(model_columns);
