/* The STM32F072xB. The stack lies at the bottom of RAM, where an overflow faults and spoils no data. */
MEMORY {
  FLASH (rx) : ORIGIN = 0x08000000, LENGTH = 128K
  STACK (rw) : ORIGIN = 0x20000000, LENGTH = 4K
  RAM (rw) : ORIGIN = 0x20001000, LENGTH = 12K
}

ENTRY(cw_on_reset)
cw_stack_top = ORIGIN(STACK) + LENGTH(STACK);

SECTIONS {
  .text : {
    KEEP(*(.vectors))
    *(.text .text.*)
    *(.rodata .rodata.*)
    . = ALIGN(4);
    cw_constructors_begin = .;
    KEEP(*(SORT_BY_INIT_PRIORITY(.init_array.*) .init_array))
    cw_constructors_end = .;
  } > FLASH

  .data : ALIGN(8) {
    cw_data_begin = .;
    *(.data .data.*)
    . = ALIGN(8);
    cw_data_end = .;
  } > RAM AT > FLASH
  cw_data_image = LOADADDR(.data);

  .bss (NOLOAD) : {
    *(.bss .bss.* COMMON)
    . = ALIGN(4);
    cw_bss_end = .;
  } > RAM

  /DISCARD/ : { *(.ARM.exidx* .ARM.extab*) }
}
