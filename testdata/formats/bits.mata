@NFA-bits
%Initial q0
%Final !q0
q0 (a & !b) q0
q0 \true q1
