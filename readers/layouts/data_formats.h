/* Codes that the machine defines, and that z/OS and z/VM both pass on. */
#pragma once

/* The kinds of measurement block: R749DFMT and FMBFMT. */
enum data_format {
    DATA_FORMAT_DMA,
    DATA_FORMAT_ETHERNET,
    DATA_FORMAT_WORK,
    DATA_FORMAT_ISM,
    DATA_FORMAT_SYNCHRONOUS, /* z/OS only */
    DATA_FORMAT_NVME = 0x80, /* z/VM only */
};

/* R749PFT and RPCIPFT. */
enum function_type_code {
    TYPE_CODE_UNCLASSIFIED = 0x00,
    TYPE_CODE_ROCE_EXPRESS = 0x02,
    TYPE_CODE_ZEDC = 0x03,
    TYPE_CODE_ISM = 0x05,
    TYPE_CODE_SYNCHRONOUS = 0x07,
    TYPE_CODE_ROCE_EXPRESS2 = 0x0A,
    TYPE_CODE_NVME = 0x0B,
    TYPE_CODE_NETWORK_HYBRID = 0x0C,
    TYPE_CODE_NETWORK_DIRECT = 0x0F,
};
