/* The basic types, and the attributes of a message id. */
#ifndef SR_BASE_H
#define SR_BASE_H

typedef char srCHAR;
typedef unsigned char srBYTE;
typedef unsigned char srBOOL;
typedef short srSHORT;
typedef unsigned short srWORD;
typedef long srLONG;
typedef unsigned long srDWORD;

#define srTRUE 1
#define srFALSE 0
#define srNULL 0

#define srOK 0
#define srERR 1
#define srERR_HANDLE_INVALID 25

#define srMT_ONE_CMD 0x00000000UL
#define srMT_ONE_RSP 0x01000000UL
#define srMT_TWO 0x02000000UL
#define srMT_BRD 0x03000000UL
#define srMT_ONE srMT_ONE_CMD
#define srMT_ONEc srMT_ONE_CMD
#define srMT_ONEr srMT_ONE_RSP

#define srST_CMD_PTR 0x00000000UL
#define srST_CMD_VAL 0x04000000UL
#define srST_RSP_PTR 0x00000000UL
#define srST_RSP_VAL 0x08000000UL

#define srPU_CMD_POL 0x00000000UL
#define srPU_CMD_PRI 0x10000000UL
#define srPU_RSP_POL 0x00000000UL
#define srPU_RSP_PRI 0x20000000UL

#define srAC_MSG 0x00000000UL
#define srAC_FUNCTION 0x40000000UL
#define srAC_SYS 0x80000000UL

#endif
