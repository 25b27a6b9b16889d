# SPDX-License-Identifier: GPL-2.0-only
%YAML 1.2
---
$id: http://devicetree.org/schemas/auxdisplay/noritake,vfd.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Noritake Itron graphic VFD modules

maintainers:
  - Noritake VFD driver developers <noritake-vfd@example.org>

description: |
  Monochrome vacuum fluorescent displays with a controller on board. The tty is
  a child of a UART, an SPI controller or an I2C adapter; for a parallel bus of
  GPIO lines it is a platform device. The properties of the wire must match the
  module's jumpers or stored settings, and default to the factory's.

  A compatible names a set of commands. Parts that share one differ in supply,
  levels and pins. "K612" is the GU256X16M-K612C5 alone; a K612A counts as a K610.

  Strobe and C/D lines that the model has no use for are ignored, so that one
  wiring can be described for several models.

properties:
  compatible:
    enum:
      - noritake,gu-7000            # GU-7000 series: UART, parallel
      - noritake,gu-7003            # GU-7003 series: UART, SPI, parallel
      - noritake,gu-k610a           # K610A and K612A series: UART, SPI, I2C, parallel
      - noritake,gu128x64-800a      # SPI, parallel
      - noritake,gu256x16m-k612c5   # UART
      - noritake,gu256x32d-k610a8   # UART, SPI, I2C, parallel
      - noritake,gu256x64d-7000     # UART, parallel
      - noritake,gu256x64d-7900bx   # UART, parallel

  reg:
    maxItems: 1

  noritake,width:
    description: Dots in a row. Width times height is 16384 at most.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 64
    maximum: 280

  noritake,height:
    description: Dots in a column.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [16, 32, 64]

  vcc-supply: true

  busy-gpios:
    description: SBUSY, PBUSY, MB or DTR. Active while the module is busy.
    maxItems: 1

  reset-gpios:
    description:
      Active to hold the module in reset. Wiring it turns off the brown-out
      detector of a GU256X32D-K610A8.
    maxItems: 1

  current-speed:
    description: The baud rate.
    $ref: /schemas/types.yaml#/definitions/uint32

  noritake,even-parity:
    description: The module is set to even parity.
    type: boolean

  noritake,cts:
    description:
      The module's busy signal is on the UART's CTS input. It is ignored on a
      Raspberry Pi's mini-UART, whose CTS does not work.
    type: boolean

  spi-max-frequency:
    description: 5 MHz at most on the 800A, 2 MHz on a 7003, 500 kHz on a K610.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 10000

  spi-cs-high:
    type: boolean

  spi-cpol:
    description:
      A K610 is set to the falling edge. The others use mode 3, or the 800A mode 0
      on a controller without it.
    type: boolean

  noritake,lsb-first:
    description:
      A K610 is set to take bit 0 first. Unlike spi-lsb-first, this asks nothing
      of the controller.
    type: boolean

  dc-gpios:
    description: C/D of the 800A. Active for a command.
    maxItems: 1

  frp-gpios:
    description: FRP of the 800A. Active while the module refreshes its screen.
    maxItems: 1

  data-gpios:
    description: The parallel bus, D0 first.
    minItems: 8
    maxItems: 8

  wr-gpios:
    description: /WR of the 7000 series and of the 800A in i80 mode. Active low.
    maxItems: 1

  rd-gpios:
    description:
      /RD, active low. A module of the 7000 series without busy-gpios is then
      polled on D7, for which the data lines must work in both directions. It
      needs a pull-up, since the module drives them while it is low.
    maxItems: 1

  enable-gpios:
    description:
      ENABLE of a K610, active high if it is set to the rising edge and active
      low for the falling one. On an 800A without wr-gpios, ENCK of M68 mode.
    maxItems: 1

  rw-gpios:
    description: R/W of the 800A in M68 mode. Active to read.
    maxItems: 1

  cs-gpios:
    description: /CSS of the 800A on a parallel bus. Active low.
    maxItems: 1

  noritake,replies:
    description:
      The module's answers reach the host. Updates are then verified, by the
      checksum of a K610 or the echo of a K612.
    type: boolean

  noritake,buffered:
    description: The receive buffer of a K610 is on.
    type: boolean

  noritake,packet-mode:
    description: A K610 is set to packet mode.
    type: boolean

  noritake,web-mode:
    description: A K612 is set to WEB mode.
    type: boolean

  noritake,keypad:
    description: The port of a K610 is set to scan keys.
    type: boolean

  noritake,scancodes:
    description: The port byte for each key of linux,keycodes.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 16
    items:
      maximum: 255

  linux,keycodes:
    description: A code of 0 marks an unused entry.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 16

  poll-interval:
    description: Milliseconds between readings of the keypad.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 10
    maximum: 1000
    default: 30

  gpio-controller:
    description:
      The port of a K610 is set to general-purpose lines. Its ENABLE is then an
      output, and must not be grounded as it is for a keypad.

  '#gpio-cells':
    const: 2

  noritake,port-inputs:
    description: The port lines that the EEPROM of a K610 makes inputs, as a mask.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 0xff
    default: 0xff

  '#address-cells':
    const: 1

  '#size-cells':
    const: 0

patternProperties:
  '^display@[0-9a-f]+$':
    description: One module of a multi-drop line of K612s.
    type: object
    $ref: '#/$defs/display'
    unevaluatedProperties: false
    properties:
      reg:
        items:
          - minimum: 1
            maximum: 31
    required:
      - reg

$defs:
  display:
    properties:
      rotation:
        description: Degrees by which the picture is turned clockwise.
        $ref: /schemas/types.yaml#/definitions/uint32
        enum: [0, 90, 180, 270]

      default-brightness:
        description:
          In the module's steps, 0 being off. The top step is 8 on the 7000
          series, 16 with boost and on the 800A, 7 on a K610 and 1 on a K612.
        $ref: /schemas/types.yaml#/definitions/uint32
        maximum: 16

      noritake,allow-boost:
        description: The supply can bear a 7900BX at up to 200 %, which takes 1.6 A.
        type: boolean

      noritake,bits-per-pixel:
        description: The framebuffer's first format.
        $ref: /schemas/types.yaml#/definitions/uint32
        enum: [1, 16, 32]
        default: 16

      noritake,threshold:
        description: The least luma that lights a dot.
        $ref: /schemas/types.yaml#/definitions/uint32
        minimum: 1
        maximum: 255
        default: 128

      noritake,dither:
        description: Show greys by ordered dither instead of the threshold.
        type: boolean

      noritake,msb-first:
        description: At 1 bit per pixel, bit 7 is the leftmost dot.
        type: boolean

      noritake,invert:
        description: Swap lit and dark.
        type: boolean

      noritake,plain-updates:
        description: Update with the simplest drawing commands only.
        type: boolean

      noritake,dot-scroll:
        description:
          In the horizontal scroll mode, this module of the 7000 series scrolls
          by just the dots that a character lacks, as the 7900BX does.
        type: boolean

      noritake,keep-on-shutdown:
        description: Leave the picture lit when the system goes down.
        type: boolean

      noritake,idle-timeout-sec:
        description: Switch off after so long without a change. 0 is never.
        maximum: 86400

      noritake,shift-interval-sec:
        description: Move the picture by a dot this often, against burn-in. 0 is never.
        maximum: 86400

      noritake,refresh-interval-sec:
        description: Set the module's modes again and repaint it this often. 0 is never.
        maximum: 86400

      noritake,pace-percent:
        description: Scales the times that are allowed where no handshake sets the pace.
        minimum: 10
        maximum: 2000
        default: 100

      noritake,dim-light:
        description: The text tty's "light off" dims the screen, and does not switch it off.
        type: boolean

      noritake,console:
        description:
          When the console belongs on this display. auto means while there is
          no other framebuffer.
        $ref: /schemas/types.yaml#/definitions/string
        enum: [ auto, 'on', 'off' ]
        default: auto

      noritake,drm:
        description: Offer the display as a DRM device, beside its framebuffer.
        type: boolean

required:
  - compatible

dependencies:
  noritake,packet-mode: [ 'noritake,replies' ]
  noritake,keypad: [ 'noritake,replies' ]
  noritake,scancodes: [ 'noritake,keypad', 'linux,keycodes' ]
  linux,keycodes: [ 'noritake,scancodes' ]
  noritake,port-inputs: [ gpio-controller ]
  gpio-controller: [ 'noritake,replies', '#gpio-cells' ]

allOf:
  - $ref: '#/$defs/display'

  - if:
      properties:
        compatible:
          contains:
            enum:
              - noritake,gu-7000
              - noritake,gu-7003
              - noritake,gu-k610a
    then:
      required:
        - noritake,width
        - noritake,height
    else:
      properties:
        noritake,width: false
        noritake,height: false

  - if:
      properties:
        compatible:
          contains:
            enum:
              - noritake,gu-7000
              - noritake,gu-7003
              - noritake,gu256x64d-7000
              - noritake,gu256x64d-7900bx
    then:
      properties:
        current-speed:
          enum: [9600, 19200, 38400, 115200]
          default: 38400
        spi-max-frequency:
          maximum: 2000000
        noritake,even-parity: false
        noritake,replies: false
    else:
      properties:
        noritake,dot-scroll: false

  - if:
      properties:
        compatible:
          contains:
            const: noritake,gu128x64-800a
    then:
      properties:
        spi-max-frequency:
          maximum: 5000000
        busy-gpios: false
        noritake,replies: false
      required:
        - dc-gpios
    else:
      properties:
        frp-gpios: false

  - if:
      required:
        - noritake,allow-boost
    then:
      properties:
        compatible:
          const: noritake,gu256x64d-7900bx

  - if:
      properties:
        compatible:
          contains:
            enum:
              - noritake,gu-k610a
              - noritake,gu256x32d-k610a8
    then:
      properties:
        noritake,width:
          maximum: 256
        current-speed:
          enum: [1200, 2400, 4800, 9600, 19200, 38400, 57600, 76800]
          default: 19200
        spi-max-frequency:
          maximum: 500000
    else:
      properties:
        noritake,buffered: false
        noritake,packet-mode: false
        noritake,keypad: false
        gpio-controller: false

  - if:
      properties:
        compatible:
          contains:
            const: noritake,gu256x16m-k612c5
    then:
      properties:
        current-speed:
          enum: [9600, 19200]
          default: 9600
        reset-gpios: false
    else:
      properties:
        noritake,web-mode: false
        '#address-cells': false

  # The port of a K610 is a keypad, GPIO lines or the parallel bus.
  - if:
      required:
        - noritake,keypad
    then:
      properties:
        gpio-controller: false

  - if:
      required:
        - data-gpios
    then:
      properties:
        noritake,replies: false
      anyOf:
        - required: [ wr-gpios ]
        - required: [ enable-gpios ]

unevaluatedProperties: false

examples:
  - |
    serial {
        display {
            compatible = "noritake,gu256x64d-7000";
            current-speed = <115200>;
            noritake,cts;
            rotation = <180>;
        };
    };

  - |
    #include <dt-bindings/gpio/gpio.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        display@0 {
            compatible = "noritake,gu128x64-800a";
            reg = <0>;
            spi-max-frequency = <1000000>;
            dc-gpios = <&gpio 17 GPIO_ACTIVE_HIGH>;
            reset-gpios = <&gpio 19 GPIO_ACTIVE_LOW>;
        };
    };

  - |
    #include <dt-bindings/input/input.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        display@70 {
            compatible = "noritake,gu256x32d-k610a8";
            reg = <0x70>;
            noritake,replies;
            noritake,keypad;
            noritake,scancodes = <0x03>;
            linux,keycodes = <KEY_ENTER>;
        };
    };

  - |
    #include <dt-bindings/gpio/gpio.h>

    display {
        compatible = "noritake,gu-7000";
        noritake,width = <140>;
        noritake,height = <32>;
        data-gpios = <&gpio 20 GPIO_ACTIVE_HIGH>, <&gpio 21 GPIO_ACTIVE_HIGH>,
                     <&gpio 22 GPIO_ACTIVE_HIGH>, <&gpio 23 GPIO_ACTIVE_HIGH>,
                     <&gpio 24 GPIO_ACTIVE_HIGH>, <&gpio 25 GPIO_ACTIVE_HIGH>,
                     <&gpio 26 GPIO_ACTIVE_HIGH>, <&gpio 27 GPIO_ACTIVE_HIGH>;
        wr-gpios = <&gpio 12 GPIO_ACTIVE_LOW>;
        busy-gpios = <&gpio 18 GPIO_ACTIVE_HIGH>;
    };

  - |
    serial {
        display {
            compatible = "noritake,gu256x16m-k612c5";
            #address-cells = <1>;
            #size-cells = <0>;

            display@1 {
                reg = <1>;
            };

            display@2 {
                reg = <2>;
                noritake,invert;
            };
        };
    };
