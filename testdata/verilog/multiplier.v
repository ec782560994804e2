// A serial multiplier, which takes one bit of b in each cycle.
// With EARLY it stops as soon as no 1 is left in b.
module multiplier #(parameter EARLY = 1) (
  input clk, start, input [15:0] a, b,
  output busy, output reg [15:0] product = 0
);
  reg [15:0] addend = 0, rest = 0;
  reg [4:0] left = 0;
  assign busy = EARLY ? rest != 0 : left != 0;
  always @(posedge clk)
    if (busy) begin
      if (rest[0]) product <= product + addend;
      addend <= addend << 1; rest <= rest >> 1; left <= left - 1;
    end else if (start) begin
      product <= 0; addend <= a; rest <= b; left <= 16;
    end
endmodule
