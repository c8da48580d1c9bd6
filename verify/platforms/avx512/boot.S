# A boot sector that enters long mode and calls `check`, which it reads from the disk to 2 MiB.
	.intel_syntax noprefix
	.section .boot, "ax"
	.code16
	cli
	xor ax, ax
	mov ds, ax
	mov es, ax
	# Page tables at 0x1000 map the low 32 MiB to themselves.
	mov di, 0x1000
	mov cx, 0x1800
	rep stosw
	mov word ptr [0x1000], 0x2003
	mov word ptr [0x2000], 0x3003
	mov di, 0x3000
	mov eax, 0x83
	mov cx, 16
1:	mov [di], eax
	add eax, 0x200000
	add di, 8
	loop 1b
	mov eax, 0x1000
	mov cr3, eax
	mov eax, 0x40620	# PAE, SSE and XSAVE
	mov cr4, eax
	mov ecx, 0xc0000080	# EFER: long mode
	rdmsr
	or ah, 1
	wrmsr
	lgdt [descriptors]
	mov eax, 0x80000033	# paging, protection and the FPU
	mov cr0, eax
	ljmp 8, offset long_mode
	.code64
long_mode:
	mov esp, 0x1000000
	xor ecx, ecx
	xor edx, edx
	mov eax, 0xe7		# XCR0: every vector register
	xsetbv
	mov edi, 0x200000
	xor ebx, ebx
sector:	mov dx, 0x1f2		# ATA: the count, the address, the drive, and "read"
	mov rax, rbx
	shl rax, 8
	mov rcx, 0x20e000000001
	or rax, rcx
4:	out dx, al
	shr rax, 8
	inc edx
	cmp dl, 0xf8
	jne 4b
	dec edx
5:	in al, dx
	and al, 0x88		# not busy, and has data
	cmp al, 8
	jne 5b
	mov dx, 0x1f0
	mov ecx, 256
	rep insw
	inc ebx
	cmp ebx, 4096
	jne sector
	call check
	.globl shut_down, rust_eh_personality, _Unwind_Resume
shut_down: rust_eh_personality: _Unwind_Resume:
	mov esi, offset goodbye
	mov ecx, 8
	mov dx, 0x8900
	rep outsb
	hlt
goodbye:
	.ascii "Shutdown"
	# The null descriptor's place holds the table's own size and address.
descriptors:
	.word 15, descriptors, 0, 0
	.quad 0x00209a0000000000
	.org 510
	.word 0xaa55

	# What compiled code expects of a C library.
	.text
	.globl memcpy, memmove, memset, memcmp, bcmp
memmove:
	cmp rdi, rsi
	jbe memcpy
	mov rax, rdi
	lea rdi, [rdi + rdx - 1]
	lea rsi, [rsi + rdx - 1]
	mov rcx, rdx
	std
	rep movsb
	cld
	ret
memcpy:
	mov rax, rdi
	mov rcx, rdx
	rep movsb
	ret
memset:
	push rdi
	mov eax, esi
	mov rcx, rdx
	rep stosb
	pop rax
	ret
memcmp: bcmp:
	xor eax, eax
2:	sub rdx, 1
	jb 3f
	movzx eax, byte ptr [rdi]
	movzx ecx, byte ptr [rsi]
	inc rdi
	inc rsi
	sub eax, ecx
	jz 2b
3:	ret
.section .note.GNU-stack, ""
