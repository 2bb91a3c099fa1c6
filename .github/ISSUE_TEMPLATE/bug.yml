name: Bug report, or a self-test from your hardware
description: Something fails, or you have run the self-test on a real GPU.
body:
  - type: textarea
    id: self-test
    attributes:
      label: The output of eglctx-info --self-test
      description: It names your drivers and devices, and holds no user or host name. If it does not start, say so.
      render: text
    validations:
      required: true
  - type: textarea
    id: what-happened
    attributes:
      label: What you did, what you expected, and what happened
      description: Include your eglctx_desc, or a small program. Leave this empty if you only send a self-test.
  - type: textarea
    id: log
    attributes:
      label: The whole error message, and what your program prints with EGLCTX_LOG=1
      description: These can hold paths from your machine, so read them first.
      render: text
